import { TieFile, assign, clear, tie } from '@perltie/tie-file';
import { describe, expect, test } from 'vitest';
import { fileWith, numbered, opened, raw, withCode } from './files.js';

const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('line ends', () => {
  test.each([
    ['', []],
    ['\n', ['']],
    ['a', ['a']],
    ['a\r\nb\n\r\nc', ['a', 'b', '', 'c']],
    ['a\rb\r\r\nc\r', ['a\rb\r', 'c\r']],
    ['a\0b\u2028c\uFFFD\n', ['a\0b\u2028c\uFFFD']],
  ])('%j reads as %j', (contents, expected) => expect([...opened(contents).lines]).toEqual(expected));

  test.each([
    ['a\r\nb\nc', (a) => a.fill('x'), 'x\r\nx\nx'],
    ['a\r\nb\nc', (a) => a.shift(), 'b\nc'],
    ['a\r\nb\nc', (a) => a.pop(), 'a\r\nb\n'],
    ['a\r\nb', (a) => a.push('c'), 'a\r\nb\r\nc\r\n'],
    ['a\r\nb', (a) => a.unshift('c'), 'c\r\na\r\nb'],
    ['a\nb\r\nc\r\n', (a) => a.splice(1, 0, 'x'), 'a\nx\r\nb\r\nc\r\n'],
    ['a\nb', (a) => a.splice(1, 1, 'x', 'y'), 'a\nx\ny\n'],
    ['a\nb', (a) => a.reverse(), 'b\na'],
    ['a\nb', (a) => (a[1] = ''), 'a\n\n'],
    ['a\nb\r', (a) => a.push('c'), 'a\nb\r\r\nc\n'],
    ['a\r\r\n', (a) => (a[0] = `>${a[0]}`), '>a\r\r\n'],
    ['a\r\n', (a) => (clear(a), a.push('b')), 'b\r\n'],
    ['a', (a) => (a[3] = 'd'), 'a\n\n\nd\n'],
    ['a\n', (a) => (a.length = 3), 'a\n\n\n'],
    ['a\nb\n', (a) => delete a[0], '\nb\n'],
    ['a\nb\n', (a) => a[a.length - 1] && delete a[1], 'a\n\n'],
    ['a\nb\n', (a) => a[a.length - 1] && delete a[1] && (a[0] = 'x'), 'x\n\n'],
    [
      'a\nb\nc',
      (a) =>
        assign(
          a,
          a.filter((line) => line !== 'a'),
        ),
      'b\nc',
    ],
    ['a\r\nb\nc\r\nd\n', (a) => assign(a, a.slice(1)), 'b\nc\r\nd\n'],
    ['a\r\nb\nc\r\nd\ne\r\n', (a) => assign(a, ['b', 'd']), 'b\nd\n'],
    ['a\nb\r\nc', (a) => assign(a, ['x', 'a', 'y', 'b', 'c']), 'x\na\ny\nb\r\nc'],
    ['a\nb', (a) => assign(a, ['x', 'a', 'b', 'y']), 'x\na\nb\ny\n'],
    ['a\r\nb\nc', (a) => Array.prototype.shift.call(a), 'b\nc'],
    ['a\r\nb\nc\r\nd', (a) => Array.prototype.splice.call(a, 1, 1), 'a\r\nc\r\nd'],
  ])('%j, after %s, is %j', (contents, change, expected) => {
    const { lines, file, saved } = opened(contents);
    change(lines);
    const before = [...lines];
    expect(saved()).toBe(expected);
    file.reload();
    expect([...lines]).toEqual(before);
  });

  test('with a separator, nothing else ends a line', () => {
    const { lines, saved } = opened('a\r\nb\0c\0', { separator: '\0' });
    lines.push(`${lines[0]}\n`);
    expect(saved()).toBe('a\r\nb\0c\0a\r\nb\n\0');
    expect([...opened('a\r\n', { separator: '\n' }).lines]).toEqual(['a\r']);
  });

  test('an end that is cut by a read is still one end', () => {
    for (const size of [65_534, 65_535, 65_536, 131_071]) {
      expect([...opened(`${'x'.repeat(size)}\r\nb\r\n`).lines].map((line) => line.length)).toEqual([size, 1]);
      expect(opened(`${'x'.repeat(size)}aaab`, { separator: 'aa' }).lines.slice(1)).toEqual(['ab']);
    }
  });
});

describe('encodings', () => {
  test.each([
    ['UTF-8', (text) => Buffer.from(text)],
    ['UTF-16LE', utf16],
    ['UTF-16BE', (text) => utf16(text).swap16()],
  ])('the mark of %s is no part of the first line, stays first, and overrules the option', (_, encode) => {
    const { lines, saved } = opened(encode('\uFEFFé\r\n\u0a00\u0100\u0a0a😀\r\n'), { encoding: 'latin1' });
    expect([...lines]).toEqual(['é', '\u0a00\u0100\u0a0a😀']);
    lines.shift();
    lines.unshift('€');
    expect(saved('hex')).toBe(encode('\uFEFF€\r\n\u0a00\u0100\u0a0a😀\r\n').toString('hex'));
    clear(lines);
    expect(saved('hex')).toBe(encode('\uFEFF').toString('hex'));
    lines.push('z');
    expect(saved('hex')).toBe(encode('\uFEFFz\r\n').toString('hex'));
  });

  test('a line that cannot be decoded is an error, and keeps its bytes while its neighbours change', () => {
    const { lines, saved } = opened(raw('a\ncaf\xe9\r\nc\n'));
    const error = expect.objectContaining({
      code: 'BAD_ENCODING',
      message: expect.stringMatching(/line 2 .*file\.txt.*encoding option/),
    });
    for (const read of [() => lines[1], () => [...lines], () => lines.splice(0, 2), () => lines.sort()])
      expect(read).toThrow(error);
    lines[2] += '!';
    lines.shift();
    expect(saved('latin1')).toBe('caf\xe9\r\nc!\n');
    lines[0] = 'mended';
    expect(saved()).toBe('mended\r\nc!\n');
  });

  test('text beyond ASCII is refused while a line in another encoding stays, however far away', () => {
    const contents = `${'a\n'.repeat(50_000)}caf\xe9\n`;
    const { lines, saved } = opened(raw(contents));
    for (const change of [() => lines.push('thé'), () => (lines[0] = 'thé')]) {
      expect(change).toThrow(withCode('BAD_ENCODING', 'line 50001 is not valid UTF-8'));
    }
    lines.push('tea');
    expect(saved('latin1') === `${contents}tea\n`).toBe(true);
    lines[50_000] = 'café';
    lines.push('thé');
    expect(saved().slice(-13)).toBe('café\ntea\nthé\n');
    expect(opened(raw('\xe9\n'), { encoding: 'utf8' }).lines.push('é')).toBe(2);
  });

  test.each(['Привет', 'Здравствуйте\r\nтоварищи\r\n', 'Καλημέρα\n', 'مرحبا\n', 'こんにちは\nさようなら\n', 'नमस्ते\n'])(
    '%j in UTF-16 with no mark is refused',
    (text) => {
      expect(() => opened(utf16(text))).toThrow(withCode('BAD_ENCODING', "'utf16le'"));
      expect(() => opened(utf16(text).swap16())).toThrow(withCode('BAD_ENCODING', "'utf16be'"));
    },
  );

  test.each(['1\t2\t3\n', '1\x012\x013\n', 'a1\n\0\0\0\0b\n', 'a\0b\n'])('%j is not taken for UTF-16', (text) => {
    expect(opened(text).lines.join('\n')).toBe(text.slice(0, -1));
  });

  test('broken UTF-16 is an error for its line alone', () => {
    const { lines } = opened(Buffer.concat([utf16('\uFEFF\ud800\r\nb\r\nc'), raw('x')]));
    expect([lines.length, lines[1]]).toEqual([3, 'b']);
    for (const index of [0, 2]) expect(() => lines[index]).toThrow(withCode('BAD_ENCODING', `line ${index + 1} `));
    expect(() => lines.push('d')).toThrow(withCode('BAD_LINE', 'line 3 '));
  });

  test.each([
    ['windows-1252', '\x80\xe9', '€é'],
    ['cp1251', '\xc4\xe0', 'Да'],
    ['latin1', '\x80\xe9', '\x80é'],
    ['ISO-8859-15', '\xa4', '€'],
    ['UTF8', '\xc3\xa9', 'é'],
  ])('%s is read and written', (encoding, bytes, text) => {
    const { lines, saved } = opened(raw(`${bytes}\n`), { encoding });
    expect(lines[0]).toBe(text);
    lines.push(text);
    expect(saved('latin1')).toBe(`${bytes}\n${bytes}\n`);
  });

  const singleByte = [
    ...['ascii', 'latin1', 'ibm866', 'koi8-r', 'koi8-u', 'macintosh', 'x-mac-cyrillic', 'windows-874'],
    ...[2, 3, 4, 5, 6, 7, 8, 10, 13, 14, 15].map((part) => `iso-8859-${part}`),
    ...[0, 1, 2, 3, 4, 5, 6, 7, 8].map((digit) => `windows-125${digit}`),
  ];
  test.each(singleByte)('in %s, every byte survives a change nearby', (encoding) => {
    const all = Array.from({ length: 256 }, (_, byte) => `${String.fromCharCode(byte)}\n`).join('');
    const { lines, saved } = opened(raw(`a\n${all}`), { encoding });
    lines[0] = 'b';
    expect(saved('latin1')).toBe(`b\n${all}`);
  });

  test('UTF-16 with no mark is not misread, and UTF-32 is refused', () => {
    const bytes = utf16('one\r\ntwo\r\n');
    expect(() => opened(bytes)).toThrow(withCode('BAD_ENCODING', "encoding option to 'utf16le'"));
    expect([...opened(bytes, { encoding: 'utf16le' }).lines]).toEqual(['one', 'two']);
    expect(() => opened(bytes.swap16())).toThrow(withCode('BAD_ENCODING', "encoding option to 'utf16be'"));
    expect(() => opened(raw('\xff\xfe\0\0a\0\0\0'))).toThrow(withCode('BAD_ENCODING', 'UTF-32'));
  });

  test.each([
    ['utf-16', '\uFEFFa\n'],
    ['utf16le', 'a\n'],
  ])('a new file in %s is %j', (encoding, expected) => {
    const { lines, saved } = opened('', { encoding });
    lines.push('a');
    expect(saved('utf16le')).toBe(expected);
    lines.push('b');
    expect(saved('utf16le')).toBe(`${expected}b\n`);
  });
});

describe('a value that would not read back is refused, with its whole change', () => {
  const changes = [
    (a, value) => (a[0] = value),
    (a, value) => (a[9] = value),
    (a, value) => a.push('fine', value),
    (a, value) => a.unshift('fine', value),
    (a, value) => a.splice(0, 2, ...numbered(2000), value),
    (a, value) => a.fill(value),
    (a, value) => assign(a, ['fine', value]),
  ];

  test.each([
    ...[5, null, undefined, ['a'], Buffer.from('a')].map((value) => [value, {}, TypeError]),
    ['x\ny', {}, withCode('BAD_LINE', 'line ')],
    ['x\n', {}, withCode('BAD_LINE')],
    ['x\r', {}, withCode('BAD_LINE')],
    ['x%', { separator: '%%' }, withCode('BAD_LINE')],
    ['\ud800', {}, withCode('BAD_ENCODING', 'U+D800')],
    ['€', { encoding: 'latin1' }, withCode('BAD_ENCODING', 'U+20AC')],
    ['é', { encoding: 'ascii' }, withCode('BAD_ENCODING')],
  ])('%j with %j', (value, options, error) => {
    const contents = ['a', 'b', ''].join(options.separator ?? '\n');
    const { lines, saved } = opened(contents, options);
    for (const change of changes) expect(() => change(lines, value), String(change)).toThrow(error);
    expect([[...lines], saved()]).toEqual([['a', 'b'], contents]);
  });

  test('a first line that would pass for a byte-order mark', () => {
    expect(() => opened('a\n').lines.unshift('\uFEFFb')).toThrow(withCode('BAD_LINE', 'byte-order mark'));
    expect(() => opened('', { encoding: 'latin1' }).lines.push('ÿþ')).toThrow(withCode('BAD_LINE', 'byte-order mark'));
  });

  test('an index that is far too large', () => {
    expect(() => (opened('a\n').lines[Date.UTC(2000) / 1000] = 'b')).toThrow(RangeError);
  });
});

test.each([
  [{ readonly: true }, /no option readonly/],
  [{ readOnly: 'yes' }, /readOnly must be a boolean/],
  [{ timeout: -1 }, /timeout must be/],
  [{ timeout: NaN }, /timeout must be/],
  [{ separator: '' }, /empty/],
  [{ separator: /\n/ }, /separator must be a string/],
  [{ separator: '€', encoding: 'latin1' }, /cannot encode the separator/],
  [{ encoding: 'base64' }, /Unknown encoding 'base64'/],
  [{ encoding: 'shift_jis' }, /not supported/],
  ['utf8', /must be an object/],
])('the options %j are refused', (options, message) => {
  expect(() => tie(TieFile, fileWith('a\n'), options)).toThrow(message);
});

test('entries gives each line with its index', () => {
  const { lines } = opened('a\nb\n');
  expect([...lines.entries()]).toEqual([...['a', 'b'].entries()]);
});
