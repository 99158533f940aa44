import { Directive, NamedSection } from '@perltie/config-generic';
import { describe, expect, test } from 'vitest';
import { apache, brief, errorOf, generic, parsers, treeOf } from './trees.js';

describe("what Perl's Config::General reads otherwise", () => {
  test.each([
    ['a = ann # bob left', ['INLINE_COMMENT 1:9'], ['ann', '#', 'bob', 'left']],
    ['a b, \\\n  c ## d # e', ['INLINE_COMMENT 2:5'], ['b', 'c', '##', 'd', '#', 'e']],
    ['a b, #', ['INLINE_COMMENT 1:6'], ['b', '#']],
    ['a \\#fff', ['ESCAPED_HASH 1:3'], ['\\#fff']],
    ['a "x \\#fff"', ['ESCAPED_HASH 1:6'], ['x \\#fff']],
    ['a = \u00a0b', ['NO_BREAK_SPACE 1:5'], ['\u00a0b']],
    ['a b\u202f', ['NO_BREAK_SPACE 1:4'], ['b\u202f']],
    ['a b /* c */', ['C_COMMENT 1:5'], ['b', '/*', 'c', '*/']],
    ['a b /*old one*/', ['C_COMMENT 1:5'], ['b', '/*old', 'one*/']],
    ['a /*.txt /*/ /*/b/*/', [], ['/*.txt', '/*/', '/*/b/*/']],
    ['a \\#b # c,', ['BAD_SEPARATOR 1:10', 'ESCAPED_HASH 1:3', 'INLINE_COMMENT 1:7'], ['\\#b', '#', 'c']],
    ['a #fff x#y "#" "\\\\#" b\u00a0c "\u00a0" /*', [], ['#fff', 'x#y', '#', '\\#', 'b\u00a0c', '\u00a0', '/*']],
    ['a <<E\nb # \\#\n/* c\nE', [], ['b # \\#\n/* c']],
  ])('%j keeps its values, with the warnings %j', (text, warnings, values) => {
    const config = generic.parse(text);
    expect(config.warnings.map(brief)).toEqual(warnings);
    expect(treeOf(config)).toEqual([['a', ...values]]);
  });

  test.each(Object.keys(parsers))('%s: a C comment is live, and a warning says so', (dialect) => {
    const config = parsers[dialect].parse('a 1\n  /* old\nb 2\n*/\n');
    expect(config.warnings.map(brief)).toEqual(['C_COMMENT 2:3']);
    expect(config.warnings[0].message).toMatch(/"\/\*" starts no comment/);
    expect(String(config.get('b'))).toBe('2');
  });

  test.each([
    ['ServerAlias a # b', ['INLINE_COMMENT 1:15']],
    ['ServerName a\u00a0', ['NO_BREAK_SPACE 1:13']],
    ['Colour \\#fff', ['ESCAPED_HASH 1:8']],
    ['Port 80 /* old */', ['C_COMMENT 1:9']],
    ['<Macro M>\nA b # c\n</Macro>', ['INLINE_COMMENT 2:5']],
    ['RewriteRule ^/a /b\\#c [NE]\nIndexIgnore *# /* x', []],
    ['<Perl>\n$a = 1; # b\n</Perl>', []],
  ])('apache: %j has the warnings %j', (text, warnings) => {
    expect(apache.parse(text).warnings.map(brief)).toEqual(warnings);
  });

  test('values that a program writes raise no warning', () => {
    const values = ['#', '\\#', '/*', '\u00a0', 'a>#', 'b'];
    const config = generic.parse('');
    config.setContent([new Directive('a', values), new NamedSection('s', values)]);
    const reread = generic.parse(config.toString());
    expect([reread.warnings, reread.get('a').getArgument(), reread.get('s').getArguments()]).toEqual([
      [],
      values,
      values,
    ]);
  });

  test.each(Object.keys(parsers))('%s: <<include>> is refused by name', (dialect) => {
    for (const line of ['<<include x.rc>>', '<<INCLUDE "a b">> # c']) {
      expect(errorOf(() => parsers[dialect].parse(`a\n ${line}\n`)).message).toMatch(
        /^<config>:2:2: <<include \.\.\.>>/,
      );
    }
  });
});

describe('a comment after a generic tag', () => {
  test.each([
    ['<a> # c', undefined],
    ['<a b>#c', 'b'],
    ["<a b>\t# it's <old>", 'b'],
    ['<a b> #see <c>', 'b'],
    ['<a b> # c ->', 'b'],
    ['<a "b> # c"> # d', 'b> # c'],
    ['<a b > #fff>', 'b > #fff'],
    ['<a b> # c \\', 'b'],
  ])('%j', (tag, argument) => {
    const text = `${tag}\nx\n</a> # </a>\n`;
    const config = generic.parse(text);
    expect(treeOf(config)).toEqual([{ section: 'a', argument, content: [['x']] }]);
    expect([config.warnings, config.toString()]).toEqual([[], text]);
  });

  test('stays through an edit, and other text is still refused', () => {
    const config = generic.parse('<a b> # c\n</a> # d\n');
    config.get('a').setArgument('x y');
    expect(config.toString()).toBe('<a "x y"> # c\n</a> # d\n');
    expect(errorOf(() => generic.parse('<a b> c\n</a>')).code).toBe('BAD_TAG');
  });
});
