import type { Syntax } from '../basics/dialect.js';
import { codePointName, fail, problem, type ConfigProblem, type Place } from '../basics/errors.js';
import { MAX_SIZE } from '../basics/limits.js';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

export interface Decoded {
  /** Without the byte-order mark. */
  text: string;
  bom: string;
  encoding: Encoding;
  warnings: ConfigProblem[];
}

const BOM = '\ufeff';

// Bytes 0x80 to 0x9F. Node 20's TextDecoder reads them as Latin-1. The five unassigned ones stand for themselves.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function fromCodeUnits(count: number, unitAt: (index: number) => number): string {
  const chunks: string[] = [];
  for (let index = 0; index < count;) {
    const units: number[] = [];
    while (index < count && units.length < 8192) units.push(unitAt(index++));
    chunks.push(String.fromCharCode(...units));
  }
  return chunks.join('');
}

function placeIn(text: string, offset: number, filename: string): Place {
  let line = 1;
  let start = text.startsWith(BOM) ? 1 : 0;
  for (const end of text.slice(0, offset).matchAll(/\r\n?|\n/g)) {
    line++;
    start = end.index + end[0].length;
  }
  return { filename, line, column: offset - start + 1 };
}

function decodeBytes(bytes: Uint8Array, filename: string): [string, Encoding] {
  const mark = (bytes[0] << 8) | bytes[1];
  if (mark === 0xfffe || mark === 0xfeff) {
    const low = mark === 0xfffe ? 0 : 1;
    const text = fromCodeUnits(bytes.length >> 1, (at) => bytes[2 * at + low] | (bytes[2 * at + 1 - low] << 8));
    if (bytes.length % 2) {
      fail('BAD_ENCODING', placeIn(text, text.length, filename), 'the file is UTF-16 but ends in half a character');
    }
    return [text, low ? 'utf-16be' : 'utf-16le'];
  }
  try {
    return [new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes), 'utf-8'];
  } catch {
    if (mark === 0xefbb && bytes[2] === 0xbf) {
      const text = new TextDecoder().decode(bytes);
      const place = placeIn(text, text.indexOf('\ufffd'), filename);
      fail('BAD_ENCODING', place, 'the file starts with a UTF-8 byte-order mark, but this character is not UTF-8');
    }
    const unitAt = (at: number): number =>
      bytes[at] >> 5 === 4 ? WINDOWS_1252.charCodeAt(bytes[at] - 0x80) : bytes[at];
    return [fromCodeUnits(bytes.length, unitAt), 'windows-1252'];
  }
}

/** One stray byte has a whole UTF-8 file read as Windows-1252, which garbles its other accents. */
function warnIfMixed(bytes: Uint8Array, filename: string): ConfigProblem[] {
  const text = new TextDecoder().decode(bytes);
  if (!/[\x80-\ufffc]/.test(text)) return [];
  const cause = 'this byte is not UTF-8, so the whole file is read as Windows-1252, though other parts look like UTF-8';
  return [problem('BAD_ENCODING', placeIn(text, text.indexOf('\ufffd'), filename), cause)];
}

/** What is read here, but not by httpd. */
function warnForHttpd(text: string, filename: string): ConfigProblem[] {
  const warnings: ConfigProblem[] = [];
  if (text.startsWith(BOM)) {
    const cause = 'httpd cannot read a file that starts with a byte-order mark; save it as UTF-8 without one';
    warnings.push(problem('BAD_ENCODING', { filename, line: 1, column: 1 }, cause));
  }
  const loneCr = text.search(/\r[^\r\n]/);
  if (loneCr >= 0) {
    const cause = 'httpd does not end a line at a lone CR, as here; save the file with LF or CRLF line ends';
    warnings.push(problem('BAD_ENCODING', placeIn(text, loneCr, filename), cause));
  }
  return warnings;
}

function toBytes(input: unknown): Uint8Array {
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  // `instanceof` would refuse a buffer from another realm, as under Jest.
  if (Object.prototype.toString.call(input) === '[object ArrayBuffer]') return new Uint8Array(input as ArrayBuffer);
  throw new TypeError(`Expected the text or bytes of a file, not ${input === null ? 'null' : typeof input}`);
}

/** Turns input into text that `encode` can turn back into the same bytes. */
export function decode(input: unknown, filename: string, syntax: Syntax): Decoded {
  const source = typeof input === 'string' ? input : toBytes(input);
  if (source.length > MAX_SIZE) fail('TOO_LARGE', { filename, line: 1, column: 1 }, 'the input is larger than 64 MiB');
  const [text, encoding] = typeof source === 'string' ? [source, 'utf-8' as const] : decodeBytes(source, filename);

  const nul = text.indexOf('\0');
  if (nul >= 0) {
    const cause = 'a NUL character: the file is binary, UTF-32, or UTF-16 with no byte-order mark; save it as UTF-8';
    fail('BAD_ENCODING', placeIn(text, nul, filename), cause);
  }
  const half = /\p{Cs}/u.exec(text);
  if (half) {
    fail('BAD_ENCODING', placeIn(text, half.index, filename), `${codePointName(half[0])} is half a UTF-16 character`);
  }
  const bom = text.startsWith(BOM) ? BOM : '';
  const warnings = encoding === 'windows-1252' ? warnIfMixed(source as Uint8Array, filename) : [];
  if (syntax === 'apache') warnings.push(...warnForHttpd(text, filename));
  return { text: text.slice(bom.length), bom, encoding, warnings };
}

/** The Windows-1252 byte for a code unit, or -1. */
function windowsByte(unit: number): number {
  if (unit < 0x100 && unit >> 5 !== 4) return unit;
  const index = WINDOWS_1252.indexOf(String.fromCharCode(unit));
  return index < 0 ? -1 : 0x80 + index;
}

/** The first character of `text` that the encoding lacks. */
export function findUnencodable(text: string, encoding: Encoding): string | undefined {
  if (encoding !== 'windows-1252') return undefined;
  for (const character of text) if (windowsByte(character.charCodeAt(0)) < 0) return character;
  return undefined;
}

export function encode(text: string, encoding: Encoding): Uint8Array {
  if (encoding === 'utf-8') return new TextEncoder().encode(text);
  const narrow = encoding === 'windows-1252';
  const bytes = new Uint8Array(narrow ? text.length : 2 * text.length);
  const view = new DataView(bytes.buffer);
  for (let index = 0; index < text.length; index++) {
    if (narrow) bytes[index] = windowsByte(text.charCodeAt(index));
    else view.setUint16(2 * index, text.charCodeAt(index), encoding === 'utf-16le');
  }
  return bytes;
}
