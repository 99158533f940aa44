import { Directive, NamedSection } from '@perltie/config-generic';
import { expect, test } from 'vitest';
import { apache, descendants } from './trees.js';

const TEXT = 'A 1\n<S x>\n  <T>\n    B 2\n  </T>\n</S>\n';

test('every element knows its file and the section that holds it', () => {
  const config = apache.parse(TEXT, { filename: 'a.conf' });
  expect([config.filename, config.parent]).toEqual(['a.conf', undefined]);
  expect(descendants(config).map(({ name, filename, parent }) => [name, filename, parent.name])).toEqual([
    ['A', 'a.conf', ''],
    ['S', 'a.conf', ''],
    ['T', 'a.conf', 'S'],
    ['B', 'a.conf', 'T'],
  ]);
  expect(config.get('S').get('T').parent).toBe(config.get('S'));
  expect(config.get('A').parent).toBe(config);
});

test('file and parent follow an element that is added, moved or removed', () => {
  const [a, b] = ['a.conf', 'b.conf'].map((filename) => apache.parse(TEXT, { filename }));
  const directive = new Directive('C');
  expect([directive.filename, directive.parent]).toEqual(['<config>', undefined]);
  const section = new NamedSection('N', 'n', [directive]);
  expect(directive.parent).toBe(section);
  a.addElement(section);
  expect(directive.filename).toBe('a.conf');
  b.addElement(section);
  expect(directive.filename).toBe('b.conf');
  expect(section.parent).toBe(b);
  b.removeElement(section);
  expect(section.parent).toBeUndefined();
});
