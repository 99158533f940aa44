import { Directive } from '@perltie/config-generic';
import { describe, expect, test } from 'vitest';
import { apache, brief, errorOf, parsers, treeOf } from './trees.js';

const clean = '# Menü\n<Site "café">\n  Price 5€ “net” \\\n    each\n</Site>\nEnd x\n';
const windows = (text) => Buffer.from(text.replace('€', '\x80').replace('“', '\x93').replace('”', '\x94'), 'latin1');

const encodings = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'Windows-1252': windows,
};
const layouts = [
  clean,
  clean.replaceAll('\n', '\r\n'),
  clean.replaceAll('\n', '\r'),
  clean.replaceAll(' ', '\t'),
  clean.replace(/(?<!\\)\n/g, ' \t\n'),
  clean.trimEnd(),
];

describe.each(['generic', 'apache'])('%s', (dialect) => {
  test.each(Object.entries(encodings))('%s reads like a clean file, and is written as it was', (_, encode) => {
    for (const text of layouts) {
      const config = parsers[dialect].parse(encode(text));
      expect(treeOf(config)).toEqual([
        { section: 'Site', argument: 'café', content: [['Price', '5€', '“net”', 'each']] },
        ['End', 'x'],
      ]);
      const unreadable = [`${config}`.startsWith('\ufeff') && /byte-order mark/, !text.includes('\n') && /lone CR/];
      const warnings =
        dialect === 'apache' ? unreadable.filter(Boolean).map((text) => expect.stringMatching(text)) : [];
      expect([config.get('End').line, config.warnings.map(({ message }) => message)]).toEqual([6, warnings]);
      expect(Buffer.from(config.toBytes())).toEqual(encode(text));
      config.get('End').setArgument('ß', 0);
      expect(Buffer.from(config.toBytes())).toEqual(encode(text.replace('x', 'ß')));
    }
  });
});

test('every byte of Windows-1252 survives', () => {
  const bytes = Uint8Array.from([0x23, ...Array.from({ length: 128 }, (_, index) => 128 + index)]);
  expect(apache.parse(bytes).toBytes()).toEqual(bytes);
  expect(apache.parse(bytes).toString().slice(1, 33)).toBe('€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ');
});

test('a stray byte in a UTF-8 file is pointed out, and kept', () => {
  const bytes = Buffer.concat([Buffer.from('A café\n'), Buffer.from('# \xe9\n', 'latin1')]);
  expect(apache.parse(bytes).warnings.map(brief)).toEqual(['BAD_ENCODING 2:3']);
  expect(Buffer.from(apache.parse(bytes).toBytes())).toEqual(bytes);
});

test('a mark in a string stays first, and is no part of a name', () => {
  const config = apache.parse('\ufeffA 1\n');
  config.setContent([new Directive('B'), config.get('A')]);
  expect(config.toString()).toBe('\ufeffB\nA 1\n');
});

test('bytes may be an ArrayBuffer or part of one', () => {
  const { buffer } = new TextEncoder().encode('xxa 1');
  expect(treeOf(apache.parse(buffer))).toEqual([['xxa', '1']]);
  expect(treeOf(apache.parse(new Uint8Array(buffer, 2)))).toEqual([['a', '1']]);
});

test.each([
  ['UTF-16 with no mark', Buffer.from('a 1\n', 'utf16le'), '1:2', /UTF-16 with no byte-order mark/],
  ['UTF-32', Uint8Array.of(0xff, 0xfe, 0, 0, 0x61, 0, 0, 0), '1:1', /UTF-32/],
  ['UTF-16 cut short', Buffer.from('\ufeffa\nbc', 'utf16le').subarray(0, -1), '2:2', /half a character/],
  ['a lone surrogate', Buffer.from('\ufeffa\n\ud800b', 'utf16le'), '2:1', /U\+D800/],
  ['Latin-1 after a UTF-8 mark', Buffer.from('\xef\xbb\xbfa\r\nb \xe9', 'latin1'), '2:3', /not UTF-8/],
])('%s is refused', (_, bytes, place, cause) => {
  const error = errorOf(() => apache.parse(bytes));
  expect(brief(error)).toBe(`BAD_ENCODING ${place}`);
  expect(error.message).toMatch(cause);
});

test('a Windows-1252 file refuses what it cannot hold, and the remedy it names works', () => {
  const config = apache.parse(windows(clean));
  const edits = [
    (root) => root.get('End').setArgument('Łódź', 0),
    (root) => root.addElement(new Directive('Town', ['東京'])),
    (root) => root.addElement(apache.parse('<A>\n# 😀\n</A>\n').get('A')),
  ];
  for (const edit of edits) expect(errorOf(() => edit(config)).message).toMatch(/Windows-1252, which has no/);
  expect(config.toString()).toBe(clean);

  const copy = apache.parse(config.toString());
  edits.forEach((edit) => edit(copy));
  expect(Buffer.from(copy.toBytes()).toString()).toMatch(/Łódź[^]*東京[^]*😀/);
});
