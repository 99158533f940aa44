import { decode, type Layer } from './layers.js';
import type { ReadBuffer } from './read-buffer.js';

/** A separator as bytes: its characters, last first, each with the CR that may stand before it under `:crlf`. */
type Pattern = { bytes: Uint8Array; optional?: Uint8Array }[];

/** Whole lines decoded in one go, which is several times faster than one by one. */
interface Batch {
  readonly layer: Layer;
  readonly separator: string;
  readonly text: string;
  /** Whether each character is one byte, so that the bytes need no search of their own. */
  readonly narrow: boolean;
  /** Where the batch ends, counted as `ReadBuffer.passed` is. */
  readonly until: number;
  /** Where the next line starts, in `text` and in bytes. */
  index: number;
  passed: number;
}

/** Cuts the bytes of a buffer into lines and characters. What fails to be read or decoded stays in the buffer. */
export class TextReader {
  readonly buffer: ReadBuffer;
  #batch: Batch | undefined;
  #compiled: { layer: Layer; separator: string; pattern: Pattern } | undefined;

  constructor(buffer: ReadBuffer) {
    this.buffer = buffer;
  }

  /** The next line as Perl's `$/` defines it, or `undefined` at the end. */
  line(layer: Layer, separator: string | undefined): string | undefined {
    if (separator === '') return this.#paragraph(layer);
    if (separator === undefined) this.buffer.has(Infinity);
    else {
      const line = separator.length === 1 ? this.#batchedLine(layer, separator) : undefined;
      if (line !== undefined) return line;
    }
    return this.#take(layer, (separator && this.find(layer, separator)) || this.buffer.length);
  }

  /** The next character, or `undefined` at the end. */
  character(layer: Layer): string | undefined {
    return this.#take(layer, (layer.crlf && this.#newlineAt(layer, 0)) || this.measure(layer));
  }

  /** The size in bytes of the next character, which then waits in the buffer; 0 at the end. */
  measure(layer: Layer): number {
    return this.buffer.has(1) ? layer.encoding.measure((index) => this.#peek(index)) : 0;
  }

  /** The number of bytes up to the end of the next separator, reading as far as needed; 0 if there is none. */
  find(layer: Layer, separator: string): number {
    const { buffer } = this;
    const pattern = this.#compile(layer, separator);
    const lastByte = pattern[0].bytes.at(-1)!;
    // By looking for its last byte and checking backwards, no read can split a separator and no byte is searched twice.
    for (let searched = 0; buffer.has(searched + 1);) {
      const found = buffer.bytes.subarray(buffer.start + searched, buffer.end).indexOf(lastByte);
      searched = found < 0 ? buffer.length : searched + found + 1;
      if (found >= 0 && searched % layer.encoding.unit === 0 && this.#endsWith(pattern, searched)) return searched;
    }
    return 0;
  }

  #batchedLine(layer: Layer, separator: string): string | undefined {
    const { buffer } = this;
    if (!this.#batch || this.#batch.until <= buffer.passed) this.#batch = this.#decodeBatch(layer, separator);
    const batch = this.#batch;
    // After any other kind of read the batch is out of step, and lines come one by one until it has passed.
    if (!batch?.text || batch.passed !== buffer.passed) return undefined;
    if (batch.layer !== layer || batch.separator !== separator) return undefined;
    const line = batch.text.slice(batch.index, batch.text.indexOf(separator, batch.index) + 1);
    const size = batch.narrow
      ? line.length
      : buffer.bytes.indexOf(separator.charCodeAt(0), buffer.start + line.length - 1) + 1 - buffer.start;
    batch.index += line.length;
    batch.passed += size;
    buffer.start += size;
    return line;
  }

  #decodeBatch(layer: Layer, separator: string): Batch | undefined {
    const { bytes, start, end, passed } = this.buffer;
    const byte = separator.charCodeAt(0);
    // The separator must be the same one byte wherever it stands, in the text and in the bytes.
    if (byte > 0x7f || layer.encoding.unit > 1 || (layer.crlf && separator === '\r')) return undefined;
    const size = bytes.subarray(start, end).lastIndexOf(byte) + 1;
    let text = '';
    try {
      text = decode(layer, bytes.subarray(start, start + size));
    } catch {
      // With no text the lines come one by one, and only the invalid one throws.
    }
    return { layer, separator, text, narrow: text.length === size, until: passed + size, index: 0, passed };
  }

  #paragraph(layer: Layer): string | undefined {
    for (let size; (size = this.#newlineAt(layer, 0));) this.buffer.start += size;
    const length = this.find(layer, '\n\n');
    if (!length) return this.#take(layer, this.buffer.length);
    // As in Perl, further blank lines go with this paragraph, so that `eof` is true after the last one.
    let blank = 0;
    for (let size; (size = this.#newlineAt(layer, length + blank));) blank += size;
    const text = this.#take(layer, length);
    this.buffer.start += blank;
    return text;
  }

  /** The size of the newline at `index`, or 0 if something else is there. */
  #newlineAt(layer: Layer, index: number): number {
    const [{ bytes, optional }] = this.#compile(layer, '\n\n');
    const startsAt = (wanted: Uint8Array, at: number): boolean =>
      wanted.every((byte, offset) => this.#peek(at + offset) === byte);
    const skipped = optional && startsAt(optional, index) ? optional.length : 0;
    return startsAt(bytes, index + skipped) ? skipped + bytes.length : 0;
  }

  #endsWith(pattern: Pattern, length: number): boolean {
    const { bytes: held, start } = this.buffer;
    let end = start + length;
    const strip = (wanted: Uint8Array): boolean => {
      const from = end - wanted.length;
      if (from < start) return false;
      for (let index = 0; index < wanted.length; index++) if (held[from + index] !== wanted[index]) return false;
      end = from;
      return true;
    };
    for (const { bytes, optional } of pattern) {
      if (!strip(bytes)) return false;
      if (optional) strip(optional);
    }
    return true;
  }

  #compile(layer: Layer, separator: string): Pattern {
    if (this.#compiled?.layer !== layer || this.#compiled.separator !== separator) {
      const { encoding, crlf } = layer;
      const pattern = [...separator].reverse().map((character) => ({
        bytes: encoding.encode(character),
        optional: crlf && character === '\n' ? encoding.encode('\r') : undefined,
      }));
      this.#compiled = { layer, separator, pattern };
    }
    return this.#compiled.pattern;
  }

  #peek(index: number): number {
    return this.buffer.has(index + 1) ? this.buffer.bytes[this.buffer.start + index] : -1;
  }

  #take(layer: Layer, length: number): string | undefined {
    if (!length) return undefined;
    const { buffer } = this;
    const text = decode(layer, buffer.bytes.subarray(buffer.start, buffer.start + length));
    buffer.start += length;
    return text;
  }
}
