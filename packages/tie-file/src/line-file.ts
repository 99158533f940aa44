import { EOL } from 'node:os';
import { inspect } from 'node:util';
import { TieError } from '@perltie/tie';
import type { Settings } from './options.js';
import { BlockList } from './storage/block-list.js';
import { DiskFile } from './storage/disk-file.js';
import { FileIndex, SCAN_SIZE } from './storage/file-index.js';
import { HEAD_SIZE, detect, markedEncoding } from './text/detect.js';
import { Format, type Lines } from './text/format.js';

/** How many lines at the start have a say in which end new lines get. */
const SAMPLE = 100;

const shown = (value: unknown): string => inspect(value, { maxStringLength: 60, depth: 0, breakLength: Infinity });

/** A file as a list of lines: which lines it may hold, which end each gets, and whether it has changes to save. */
export class LineFile {
  readonly #file: DiskFile;
  readonly #format: Format;
  readonly #marked: boolean;
  readonly #lines: BlockList;
  /** The end of a new line. */
  readonly #end: string;
  /** The first line that differs from the file, or `undefined` if none does. */
  #changedFrom: number | undefined;
  /** How many more lines there are than in the file. */
  #growth = 0;

  constructor(settings: Settings) {
    const file = (this.#file = new DiskFile(settings));
    try {
      // A smaller file is all read at once, and from then on its checksums show any change.
      if (file.size > SCAN_SIZE) file.settle();
      const head = file.peek(0, HEAD_SIZE);
      const [encoding, mark] = detect(head, settings);
      // Files under /proc hold text but claim to be empty.
      if (head.length && !file.size) throw new TieError('NOT_A_FILE', `'${file.path}' does not tell its size`);
      if (!encoding.canEncode(settings.separator ?? ''))
        throw new RangeError(`${encoding.name} cannot encode the separator`);
      this.#format = new Format(encoding, settings.separator);
      this.#marked = mark.length > 0;
      this.#lines = new BlockList(this.#format, new FileIndex(file, this.#format, mark), file.path);
      this.#lines.has(0);
      this.#end = settings.separator ?? this.#usualEnd();
    } catch (error) {
      file.close();
      throw error;
    }
  }

  get changed(): boolean {
    return this.#changedFrom !== undefined;
  }

  has(index: number): boolean {
    return index >= 0 && this.#lines.has(index);
  }

  count(): number {
    return this.#lines.count();
  }

  line(index: number): string | undefined {
    const text = this.has(index) ? this.#lines.text(index) : undefined;
    if (typeof text !== 'object') return text;
    const advice = this.#marked
      ? 'its byte-order mark says so, and overrules the encoding option'
      : "set the encoding option to the file's, such as 'windows-1252'";
    const message = `Cannot read ${this.#place(index)}, which is not valid ${this.#format.encoding.name}: ${advice}`;
    throw new TieError('BAD_ENCODING', message);
  }

  /** Puts `values` in place of `length` lines, or else throws and changes nothing. */
  replace(offset: number, length: number, values: readonly unknown[]): void {
    const lines = this.#lines;
    lines.has(offset + length);
    // Storing what is there already is no change, and need not cost a rewrite.
    let same = 0;
    while (same < length && same < values.length && values[same] === lines.text(offset + same)) same++;
    if (same) return this.replace(offset + same, length - same, values.slice(same));
    if (!length && !values.length) return;

    if (length === 1 && values.length === 1) {
      lines.set(offset, values[0] as string, this.#endFor(values[0], offset, lines.end(offset), true));
    } else if (length || !offset || lines.end(offset - 1)) {
      lines.splice(offset, length, this.#linesFor(offset, length, values));
    } else this.#addAfterUnended(offset - 1, this.#linesFor(offset, length, values));
    this.#changedFrom = Math.min(this.#changedFrom ?? offset, offset);
    this.#growth += values.length - length;
  }

  save(): void {
    if (this.#changedFrom === undefined) return;
    if (this.#changedFrom >= this.count() - this.#growth) this.#lines.append();
    else this.#lines.rewrite();
    this.#changedFrom = undefined;
    this.#growth = 0;
  }

  close(): void {
    this.#lines.close();
    this.#file.close();
  }

  /** Whichever of LF and CRLF is the more common at the start of the file. In a draw, the first to be seen. */
  #usualEnd(): string {
    const ends: string[] = [];
    while (ends.length < SAMPLE && this.has(ends.length)) ends.push(this.#lines.end(ends.length));
    const countOf = (wanted: string): number => ends.filter((end) => end === wanted).length;
    const lead = countOf('\r\n') - countOf('\n');
    if (!lead) return ends[0] || EOL;
    return lead > 0 ? '\r\n' : '\n';
  }

  #linesFor(offset: number, length: number, values: readonly unknown[]): Lines {
    const ends = new Array<string>(values.length);
    for (let index = 0; index < values.length; index++) {
      const kept = index < length ? this.#lines.end(offset + index) : this.#end;
      ends[index] = this.#endFor(values[index], offset + index, kept, index === values.length - 1);
    }
    return { texts: values as string[], ends };
  }

  /** The end for a value, which is checked with it. A line can do without one only if it is the last, and is not empty. */
  #endFor(value: unknown, index: number, kept: string, isLast: boolean): string {
    const end = kept || (isLast && value !== '' ? '' : this.#end);
    this.#check(value, end, index);
    return end;
  }

  /** Refuses a value that would not be read back from the file as it is. */
  #check(value: unknown, end: string, index: number): void {
    const { encoding } = this.#format;
    if (typeof value !== 'string') throw new TypeError(this.#refusal(value, index, 'a line must be a string'));
    if (!this.#format.readsBack(value, end)) {
      const reason = `it holds all or part of a line's end (${this.#format.ends.map(shown).join(' or ')})`;
      throw new TieError('BAD_LINE', this.#refusal(value, index, reason));
    }
    if (!encoding.canEncode(value)) {
      const character = [...value].find((character) => !encoding.canEncode(character))!;
      const code = character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
      throw new TieError('BAD_ENCODING', this.#refusal(value, index, `the encoding ${encoding.name} has no U+${code}`));
    }
    if (!index && !this.#marked && markedEncoding(encoding.encode(value.slice(0, 3)))) {
      throw new TieError('BAD_LINE', this.#refusal(value, index, 'its start would be read as a byte-order mark'));
    }
  }

  /** Adds lines after a last line that has no end, and so needs one now. */
  #addAfterUnended(index: number, { texts, ends }: Lines): void {
    const last = this.#lines.text(index);
    const end = [this.#end, ...this.#format.ends].find((end) => this.#format.readsBack(last, end));
    if (!end) {
      throw new TieError(
        'BAD_LINE',
        `Cannot add after ${this.#place(index)}: it stops within a separator or a character`,
      );
    }
    this.#lines.splice(index, 1, { texts: [last, ...texts], ends: [end, ...ends] });
  }

  #refusal(value: unknown, index: number, reason: string): string {
    return `Cannot store ${shown(value)} as ${this.#place(index)}: ${reason}`;
  }

  #place(index: number): string {
    return `line ${index + 1} (index ${index}) of '${this.#file.path}'`;
  }
}
