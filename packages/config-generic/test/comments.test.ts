import { Directive, NamedSection } from '@perltie/config-generic';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runs } from '../../../test/support/runs.js';
import { apache, descendants, errorOf, generic, parsers, treeOf } from './trees.js';

describe('reading the comment above an element', () => {
  test.each([
    ['A\n', undefined],
    ['# one\nA\n', 'one'],
    ['# far\n\nA\n', undefined],
    ['# far\n \n  #near\r\n#\r\n#   indented\r\nA\n', 'near\n\n  indented'],
    ['## heading\nA\n', '# heading'],
    ['# runs \\\nListen 80\nA\n', 'runs \\\nListen 80'],
  ])('%j', (text, comment) => expect(apache.parse(text).get('A').comment).toBe(comment));

  test('a section has one, and the root has none', () => {
    const config = generic.parse('# s\n<s>\n  # a\n  a\n  # tail\n</s>\nb\n');
    expect([config, ...descendants(config)].map(({ comment }) => comment)).toEqual([undefined, 's', 'a', undefined]);
  });
});

describe('setting it', () => {
  test.each([
    ['A\n', 'x', '# x\nA\n'],
    ['A', '', '#\nA'],
    ['# far\r\n\r\n\t# old\r\n\tA\r\n', 'x\ny', '# far\r\n\r\n\t# x\r\n\t# y\r\n\tA\r\n'],
    ['# far\n\n# old\nA\n', undefined, '# far\n\nA\n'],
    ['#same\nA\n', 'same', '#same\nA\n'],
    ['A\n', 'x\rInclude y\r\nC:\\', '# x\n# Include y\n# C:\\ \nA\n'],
    ['\ufeffA\n', 'x', '\ufeff# x\nA\n'],
  ])('%j with %j', (text, comment, expected) => {
    const config = apache.parse(text);
    config.get('A').comment = comment;
    expect(config.toString()).toBe(expected);
  });

  test('a new element brings its comment, indented for its place', () => {
    const config = apache.parse('<S>\r\n  A\r\n  # end\r\n</S>\r\n');
    const inner = Object.assign(new Directive('B'), { comment: 'b' });
    const section = Object.assign(new NamedSection('T', 't', [inner]), { comment: 't' });
    expect([section.comment, inner.comment]).toEqual(['t', 'b']);
    config.get('S').addElement(section);
    expect(config.toString()).toBe(
      '<S>\r\n  A\r\n  # end\r\n\r\n  # t\r\n  <T t>\r\n    # b\r\n    B\r\n  </T>\r\n</S>\r\n',
    );
  });

  test("a replacement with a comment of its own leaves the old one's standing", () => {
    const config = generic.parse('# old\na\n');
    config.setContent([Object.assign(new Directive('b'), { comment: 'new' })]);
    expect(config.toString()).toBe('# old\n\n# new\nb\n');
  });

  test('what the file cannot hold is refused, and changes nothing', () => {
    const config = generic.parse(Uint8Array.of(0x23, 0xe9, 0x0a, 0x61, 0x0a));
    for (const text of ['\0', '\ud800', '日']) {
      expect(errorOf(() => (config.get('a').comment = text)).code).toBe('UNWRITABLE');
    }
    const added = Object.assign(new Directive('b'), { comment: '日' });
    expect(errorOf(() => config.addElement(added)).code).toBe('UNWRITABLE');
    expect(errorOf(() => (config.comment = 'x')).message).toMatch(/above the root/);
    expect(() => (config.get('a').comment = null)).toThrow(TypeError);
    expect(config.toString()).toBe('#é\na\n');
  });

  test.each(Object.keys(parsers))('%s: any text stays a comment, and reads back', (dialect) => {
    const pieces = fc.constantFrom(...'\\\\ \t\n\r#"a\f\u2028\u0085', '</s>', '<<E', 'Include x', '/*');
    const text = fc.oneof(fc.string({ unit: pieces }), fc.string({ unit: 'grapheme' }));
    fc.assert(
      fc.property(text, fc.nat(3), fc.constantFrom('\n', '\r\n', '\r'), (comment, index, lineEnd) => {
        const config = parsers[dialect].parse('# x\n<s>\n a 1\n</s>\n\nb\n# end\\'.replaceAll('\n', lineEnd));
        const added = new Directive('c');
        (descendants(config)[index] ?? added).comment = comment;
        config.addElement(added);
        const reread = parsers[dialect].parse(config.toBytes());
        expect(treeOf(reread)).toEqual([{ section: 's', content: [['a', '1']] }, ['b'], ['c']]);
        expect(descendants(reread)[index].comment).toBe(comment.replace(/\r\n?/g, '\n'));
        expect(reread.warnings).toHaveLength(dialect === 'apache' && lineEnd === '\r' ? 1 : 0);
      }),
      { numRuns: runs(1000) },
    );
  });
});
