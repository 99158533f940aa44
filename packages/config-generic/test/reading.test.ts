import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { ConfigGeneric, Directive, NamedSection, UnnamedSection } from '@perltie/config-generic';
import { describe, expect, test } from 'vitest';
import { apache, brief, errorOf, generic, parsers, treeOf } from './trees.js';

describe('the apache dialect', () => {
  const cases = JSON.parse(readFileSync(`${import.meta.dirname}/apache-lines.json`, 'utf8'));

  test.each(cases)('$name', ({ text, tree }) => {
    if (!tree) return expect(errorOf(() => apache.parse(text)).code).toMatch(/UNCLOSED_SECTION|UNEXPECTED_CLOSE/);
    const config = apache.parse(text);
    expect(treeOf(config)).toEqual(tree);
    expect(config.toString()).toBe(text);
  });

  test.each([
    ['RewriteRule a\\\\b "c\\" [L]', ['RewriteRule', 'a\\\\b', 'c\\', '[L]']],
    ['rewriterule a\\\\ b c  ', ['rewriterule', 'a\\\\ b', 'c']],
    ['RewriteBase a\\\\b\\ c', ['RewriteBase', 'a\\b\\', 'c']],
    ['Message <<END', ['Message', '<<END']],
    ['Name=value', ['Name=value']],
    ['Include ${DIR}/*.conf', ['Include', '${DIR}/*.conf']],
  ])('splits %j', (text, words) => expect(treeOf(apache.parse(text))).toEqual([words]));

  test.each([
    ['A "open\n', ['UNCLOSED_QUOTE 1:3']],
    ['<A b> # c\n</A> # d\n', ['BAD_TAG 1:7', 'BAD_TAG 2:6']],
    ['<IfModule a>\n <B c>\n', ['UNCLOSED_SECTION 1:1', 'UNCLOSED_SECTION 2:2']],
    ['<Else\n</Else>\n', ['BAD_TAG 1:1']],
    ['<Macro M>\n<A b>\n</Macro>\n<Macro N>\n</A>\n</Macro>\n', ['UNCLOSED_SECTION 2:1', 'UNEXPECTED_CLOSE 5:1']],
    ['\u00a0\u00a0Listen 80\n', ['BAD_NAME 1:1']],
    ['<A b>\nC "d" \\\n e\n</a>\n', []],
  ])('lists the slips in %j', (text, slips) => expect(apache.parse(text).warnings.map(brief)).toEqual(slips));

  test('finds names in any case, and keeps their spelling', () => {
    const config = apache.parse('listen 80\nLISTEN 81\n');
    expect(config.getContent('Listen').map((element) => element.name)).toEqual(['listen', 'LISTEN']);
    expect(generic.parse('listen 80\n').get('Listen')).toBeUndefined();
  });
});

describe('the generic dialect', () => {
  test.each([
    ['a = b', [['a', 'b']]],
    ['a=b=c', [['a', 'b=c']]],
    ['a\nb =', [['a'], ['b']]],
    ['a b, c ,d,e f', [['a', 'b', 'c', 'd', 'e', 'f']]],
    [`a "b, c", 'd "e"' ""`, [['a', 'b, c', 'd "e"', '']]],
    [String.raw`a "\"\\\d" '\'' \\x it's`, [['a', '"\\\\d', "'", '\\\\x', "it's"]]],
    ['a b # c', [['a', 'b', '#', 'c']]],
    ['a b, \\\n  c', [['a', 'b', 'c']]],
    ['a b\\\\\n\nc', [['a', 'b\\'], ['c']]],
    ['# a \\\nb c', [['b', 'c']]],
    ['a <<END\n  x \\\n\n# y\n</z> END\n  END \nb', [['a', '  x \\\n\n# y\n</z> END'], ['b']]],
    ['a = <<END\r\nx\r\ny\r\nEND', [['a', 'x\ny']]],
    ['a <<END\nEND\n', [['a', '']]],
    ['a "<<END"', [['a', '<<END']]],
    [
      '<a>\n</a>\n<a >\n</a >',
      [
        { section: 'a', content: [] },
        { section: 'a', content: [] },
      ],
    ],
    ['<a "b > c" d>\n</a>', [{ section: 'a', argument: 'b > c d', content: [] }]],
    ['', []],
  ])('reads %j', (text, tree) => {
    const config = generic.parse(text);
    expect(treeOf(config)).toEqual(tree);
    expect(config.toString()).toBe(text);
  });

  test('warns of a comma that ends a line', () => {
    expect(generic.parse('a b,\nc\n').warnings.map(brief)).toEqual(['BAD_SEPARATOR 1:4']);
  });
});

describe('errors', () => {
  test.each([
    ['generic', 'a 1\nb "c', 'UNCLOSED_QUOTE 2:3'],
    ['generic', 'a b \\\r\n  c \\\r\n   "d', 'UNCLOSED_QUOTE 3:4'],
    ['generic', 'a "b"c', 'BAD_SEPARATOR 1:6'],
    ['generic', 'a b,,c', 'BAD_SEPARATOR 1:5'],
    ['generic', '= b', 'BAD_NAME 1:1'],
    ['generic', 'a\u00a0b', 'BAD_NAME 1:2'],
    ['generic', '\na <<END\nx\nEND.', 'BAD_HERE_DOCUMENT 2:3'],
    ['generic', 'a b <<END\nx\nEND', 'BAD_HERE_DOCUMENT 1:5'],
    ['generic', '<a \\\nb>\n</a>', 'BAD_TAG 1:1'],
    ['generic', '<a>\n</a b>', 'BAD_TAG 2:5'],
    ['generic', '<a>\n</A>', 'UNEXPECTED_CLOSE 2:1'],
    ['generic', '<a b>\n</a>\n <a "b">\n</a>', 'DUPLICATE_SECTION 3:2'],
    ['generic', '<IfModule a>\n', 'UNCLOSED_SECTION 1:1'],
    ['apache', '  <Directory /a\n</Directory>', 'BAD_TAG 1:3'],
    ['apache', '<a>\n</a >', 'BAD_TAG 2:1'],
    ['apache', '"<a b" c>', 'BAD_TAG 1:1'],
    ['apache', '</a>', 'UNEXPECTED_CLOSE 1:1'],
  ])('%s: %j is %s', (dialect, text, expected) => {
    expect(brief(errorOf(() => parsers[dialect].parse(text)))).toBe(expected);
  });

  test('say which section was opened where', () => {
    const messageOf = (text) => errorOf(() => apache.parse(text, { filename: 'site.conf' })).message;
    expect(messageOf('\n  <VirtualHost *:80>\n')).toBe(
      'site.conf:2:3: <VirtualHost *:80>, opened on line 2, is never closed: </VirtualHost> is missing',
    );
    expect(messageOf('<VirtualHost *:80>\n<Location />\n</VirtualHost>\n')).toBe(
      'site.conf:3:1: found </VirtualHost> where </Location> must close <Location />, opened on line 2',
    );
  });

  test('stay short and printable whatever the file holds', () => {
    const { message } = errorOf(() => apache.parse(`<a\x1b[2J ${'x'.repeat(1e6)}>`));
    expect(message.length).toBeLessThan(300);
    expect(message).toContain('<a[U+001B][2J');
  });

  test('of use are TypeErrors', () => {
    expect(() => new ConfigGeneric(undefined, { dialect: 'nginx' })).toThrow(/Unknown dialect "nginx"/);
    expect(() => new ConfigGeneric({ dialect: 'apache' })).toThrow(/options come second/);
    expect(() => generic.parse('', { fileName: 'a' })).toThrow(/Unknown option "fileName"/);
    expect(() => generic.parse(undefined)).toThrow(TypeError);
    expect(() => generic.verify({})).toThrow(TypeError);
  });
});

describe('limits', () => {
  const nested = (depth) => '<a>\n'.repeat(depth) + '</a>\n'.repeat(depth);

  test('256 levels pass and 257 do not', () => {
    expect(generic.parse(nested(256)).toString()).toBe(nested(256));
    expect(brief(errorOf(() => generic.parse(nested(100_000))))).toBe('TOO_DEEP 257:1');
  });

  test('more than 64 MiB is refused', () => {
    expect(errorOf(() => apache.parse(new Uint8Array(2 ** 26 + 1))).code).toBe('TOO_LARGE');
    expect(errorOf(() => apache.parse('#'.repeat(2 ** 26 + 1))).code).toBe('TOO_LARGE');
  });

  test.each(['generic', 'apache'])('%s: a long line or chain of lines can be read and edited', (dialect) => {
    for (const gap of [' ', ' \\\n']) {
      const config = parsers[dialect].parse(`a${`${gap}b`.repeat(200_000)}\n`);
      config.get('a').setArgument('c', 199_999);
      expect(config.toString() === `a${`${gap}b`.repeat(199_999)}${gap}c\n`).toBe(true);
    }
    const tag = parsers[dialect].parse(`<a${' b'.repeat(200_000)}>\n</a>`).get('a');
    expect(tag.getArguments()).toHaveLength(200_000);
  });

  test('warnings stop at 1,000', () => {
    expect(apache.parse('a "\n'.repeat(2000)).warnings).toHaveLength(1000);
  });
});

describe('elements', () => {
  const config = generic.parse('# c\nport 80\n<site a b>\n  alias x, \\\n y\n  flag\n</site>\nsite off\n');
  const site = config.get('site', NamedSection);

  test('know their name and line', () => {
    expect(config).toBeInstanceOf(UnnamedSection);
    expect([...config.getContent(), ...site.getContent()].map(({ name, line }) => `${name} ${line}`)).toEqual([
      'port 2',
      'site 3',
      'site 8',
      'alias 4',
      'flag 6',
    ]);
  });

  test('can be picked by class', () => {
    expect(config.get('site', Directive).line).toBe(8);
    expect(config.get('port', NamedSection)).toBeUndefined();
    expect(config.getContent(undefined, Directive)).toHaveLength(2);
    expect(config.get('site')).toBe(site);
  });

  test('give copies of their arguments and content', () => {
    const alias = site.get('alias');
    alias.getArgument().pop();
    site.getContent().pop();
    expect([alias.getArgument(), alias.getArgument(1), alias.getArgument(2)]).toEqual([['x', 'y'], 'y', undefined]);
    expect([alias.hasMultipleArgs(), site.get('flag').hasMultipleArgs()]).toEqual([true, false]);
    expect([site.getArgument(), site.getArguments()]).toEqual(['a b', ['a', 'b']]);
  });

  test('convert to strings and JSON, and show in logs', () => {
    expect(site.getContent().map(String)).toEqual(['x y', '']);
    expect(JSON.stringify([config.get('port'), ...site.getContent()])).toBe('["80",["x","y"],""]');
    expect(String(site)).toBe('<site a b>\n  alias x, \\\n y\n  flag\n</site>\n');
    expect(inspect(config.get('port'))).toMatch(/Directive.*name: 'port', line: 2, arguments: \[ '80' \]/);
  });

  test('are multiple when repeated or marked', () => {
    const root = apache.parse('a 1\nb 1\nB 2\n');
    expect(['a', 'b', 'c'].map((name) => root.isMultiple(name))).toEqual([false, true, false]);
    root.makeMultiple('A');
    expect([root.isMultiple('a'), root.isMarkedMultiple('a'), root.isMarkedMultiple('b')]).toEqual([true, true, false]);
    root.unmakeMultiple('a');
    root.unmakeMultiple('b');
    expect([root.isMultiple('a'), root.isMultiple('b')]).toEqual([false, true]);
  });
});
