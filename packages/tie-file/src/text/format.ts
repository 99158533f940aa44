import { Buffer } from 'node:buffer';
import type { Encoding } from '@perltie/saved-file';

/** A line without its end. One that cannot be decoded stays as its bytes. */
export type Text = string | Buffer;

/** Some lines in a row, and what ends each of them. Only the last line of a file can have `''` as its end. */
export interface Lines {
  texts: Text[];
  ends: string[];
}

/** How lines become bytes and back, with no byte lost or changed. */
export class Format {
  readonly encoding: Encoding;
  /** What may end a line, longest first. Each of them ends with the last. */
  readonly ends: string[];
  readonly #separator: string;
  readonly #separatorUnits: string;

  /** Without a `separator`, LF and CRLF both end a line. */
  constructor(encoding: Encoding, separator: string | undefined) {
    this.encoding = encoding;
    this.ends = separator === undefined ? ['\r\n', '\n'] : [separator];
    this.#separator = separator ?? '\n';
    this.#separatorUnits = this.#unitsOf(encoding.encode(this.#separator));
  }

  /** The offset just after each separator in the bytes. They need not be valid text. */
  boundaries(bytes: Buffer): number[] {
    const [units, separator] = [this.#unitsOf(bytes), this.#separatorUnits];
    const offsets = [];
    for (let at = 0; (at = units.indexOf(separator, at)) >= 0;)
      offsets.push((at += separator.length) * this.encoding.unit);
    return offsets;
  }

  parse(bytes: Buffer): Lines {
    const text = this.encoding.decode(bytes);
    if (text === undefined) return this.#parseEach(bytes);
    const texts = text.split(this.#separator);
    const unended = texts.pop();
    const ends = new Array<string>(texts.length).fill(this.#separator);
    if (this.ends.length > 1 && text.includes('\r')) {
      texts.forEach((line, index) => {
        if (!line.endsWith('\r')) return;
        texts[index] = line.slice(0, -1);
        ends[index] = '\r\n';
      });
    }
    return unended ? { texts: [...texts, unended], ends: [...ends, ''] } : { texts, ends };
  }

  serialize({ texts, ends }: Lines): Buffer {
    const { encode } = this.encoding;
    if (texts.some((text) => typeof text !== 'string')) {
      return Buffer.concat(
        texts.flatMap((text, index) => [typeof text === 'string' ? encode(text) : text, encode(ends[index])]),
      );
    }
    const [first] = ends;
    const uniform = ends.every((end) => end === first);
    return encode(uniform ? texts.join(first) + first : texts.map((text, index) => text + ends[index]).join(''));
  }

  /** Whether `text` followed by `end` would be read as just that line. */
  readsBack(text: Text, end: string): boolean {
    if (typeof text !== 'string') {
      const { ends } = this.parse(this.serialize({ texts: [text], ends: [end] }));
      return ends.length === 1 && ends[0] === end;
    }
    const separator = this.#separator;
    if (text.includes(separator)) return false;
    // The last characters of a line can join its end to make another, as CR does with LF.
    if (this.ends.length > 1) return end !== '\n' || !text.endsWith('\r');
    return (text + end).indexOf(separator) === (end ? text.length : -1);
  }

  /** The slow way, for bytes in which some line is not valid. */
  #parseEach(bytes: Buffer): Lines {
    const { encode, decode } = this.encoding;
    const lines: Lines = { texts: [], ends: [] };
    const add = (line: Buffer, end: string): void => {
      const text = line.subarray(0, line.length - encode(end).length);
      lines.texts.push(decode(text) ?? Buffer.from(text));
      lines.ends.push(end);
    };
    let start = 0;
    for (const boundary of this.boundaries(bytes)) {
      const line = bytes.subarray(start, (start = boundary));
      add(
        line,
        this.ends.find((end) => line.subarray(-encode(end).length).equals(encode(end)))!,
      );
    }
    if (start < bytes.length) add(bytes.subarray(start), '');
    return lines;
  }

  /** One character for each unit, valid or not. A search in this is fast, and cannot match across the middle of a unit. */
  #unitsOf(bytes: Buffer): string {
    return bytes.toString(this.encoding.unit === 1 ? 'latin1' : 'utf16le');
  }
}
