import { Directive, NamedSection } from '@perltie/config-generic';
import { describe, expect, test } from 'vitest';
import { apache, generic } from './trees.js';

const TEXT = 'A 1\n<a x>\n  A 2\n  <B>\n    a 3\n  </B>\n</a>\na 4\n<A y>\n</A>\n';
const lines = (elements) => elements.map(({ line }) => line);

test('getLast gives the last of a name, and does not look into sections', () => {
  const config = apache.parse(TEXT);
  expect(lines([config.getLast('a'), config.getLast('a', Directive)])).toEqual([9, 8]);
  expect(config.getLast('B')).toBeUndefined();
  expect(generic.parse(TEXT).getLast('A', Directive).line).toBe(1);
});

test('findAll gives every one of a name, in file order', () => {
  const config = apache.parse(TEXT);
  expect(lines(config.findAll('a'))).toEqual([1, 2, 3, 5, 8, 9]);
  expect(lines(config.findAll('a', NamedSection))).toEqual([2, 9]);
  expect(lines(config.get('a', NamedSection).findAll('a'))).toEqual([3, 5]);
  expect(lines(generic.parse(TEXT).findAll('A', Directive))).toEqual([1, 3]);
});

describe('clone', () => {
  const HOST = "# Shop\n<Host  'a'>\n\t# why\n\tName   old\n</Host>\n";

  test('keeps spelling and comments, and shares nothing with the original', () => {
    const config = apache.parse(`# Top\n\n${HOST}`, { filename: 'a.conf' });
    const copy = config.get('Host').clone();
    expect([copy instanceof NamedSection, copy.parent, copy.line, copy.comment]).toEqual([true, undefined, 0, 'Shop']);
    copy.get('name').setArgument('new', 0);
    config.addElement(copy);
    expect(`${config}`).toBe(`# Top\n\n${HOST}${HOST.replace('old', 'new')}`);
    expect(copy.get('name').filename).toBe('a.conf');
  });

  test('of a root is a second file', () => {
    const bytes = Buffer.from('# caf\xe9\r\nA 1 # x\r\nB 2', 'latin1');
    const config = apache.parse(bytes, { filename: 'a.conf' });
    const copy = config.clone();
    expect([Buffer.from(copy.toBytes()), copy.warnings, copy.get('b').line]).toEqual([bytes, config.warnings, 3]);
    copy.removeElement(copy.get('A'));
    expect(Buffer.from(config.toBytes())).toEqual(bytes);
  });

  test('of a new element, or into the other dialect, is written afresh', () => {
    const config = apache.parse('');
    config.addElement(new NamedSection('S', 's', [new Directive('A', 'x y')]).clone());
    config.addElement(generic.parse('B = 1, 2').get('B').clone());
    expect(`${config}`).toBe('<S s>\n    A "x y"\n</S>\nB 1 2\n');
  });
});
