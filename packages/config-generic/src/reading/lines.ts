import { BACKSLASH, CR, HASH, LESS, LF, skipBlanks, trimBlanks } from '../basics/characters.js';
import type { Syntax } from '../basics/dialect.js';

/** Where a backslash has joined two physical lines. */
export interface Join {
  /** The offset, in the joined text, of the character before the backslash. */
  readonly offset: number;
  /** The two lines, without their backslashes. */
  readonly before: string;
  readonly after: string;
}

/** Steps through logical lines: physical ones, joined where they end in a backslash. */
export class Lines {
  /** Holds the current line from `from` to `to`, trimmed. Unless lines were joined, it is the source itself. */
  text = '';
  from = 0;
  to = 0;
  /** Where the line lies in the source, with its indentation and line end. */
  start = 0;
  end = 0;
  /** The number of its first physical line. */
  number = 0;
  /** Whether the source ended where a backslash asked for another line. */
  dangling = false;

  readonly #source: string;
  readonly #apache: boolean;
  #nextNumber: number;
  // Remembered, so that a file which lacks one of these is not searched for it again at each line.
  #nextLf = -1;
  #nextCr = -1;
  /** For joined lines: the start and stop of each piece in the source, and where each starts in `text`. */
  #pieces: number[] = [];
  #starts: number[] = [];
  #located = { offset: -1, line: 0, lineStart: 0 };

  constructor(source: string, syntax: Syntax, firstNumber = 1) {
    this.#source = source;
    this.#apache = syntax === 'apache';
    this.#nextNumber = firstNumber;
  }

  next(): boolean {
    const source = this.#source;
    const start = this.end;
    if (start === source.length) return false;
    this.start = start;
    this.number = this.#nextNumber;
    const stop = this.#takePhysical();
    const from = skipBlanks(source, start, stop);
    if (from < stop && source.charCodeAt(stop - 1) === BACKSLASH && this.#mayContinue(source.charCodeAt(from))) {
      this.#join(stop);
    } else {
      if (this.#starts.length) this.#starts = [];
      this.text = source;
      this.from = from;
      this.to = trimBlanks(source, from, stop);
    }
    return true;
  }

  /** Whether the current line is made of several physical ones. */
  isJoined(): boolean {
    return this.#starts.length > 0;
  }

  /** The joins in the current line. */
  *joins(): Generator<Join> {
    const starts = this.#starts;
    const piece = (index: number): string => this.text.slice(starts[index] ?? Infinity, starts[index + 1]);
    for (const [index, start] of starts.entries()) {
      if (this.#source.charCodeAt(this.#pieces[2 * index + 1]) !== BACKSLASH) continue;
      const before = piece(index);
      yield { offset: start + before.length - 1, before, after: piece(index + 1) };
    }
  }

  /** Makes a test of whether the current line holds one of `characters`. It goes through the source only once. */
  watchFor(characters: readonly string[]): () => boolean {
    const offsets = characters.map(() => -1);
    let nearest = -1;
    return () => {
      if (nearest < this.start) {
        nearest = this.#source.length;
        for (let index = 0; index < offsets.length; index++) {
          if (offsets[index] < this.start) offsets[index] = this.#find(characters[index], this.start);
          nearest = Math.min(nearest, offsets[index]);
        }
      }
      return nearest < this.end;
    };
  }

  /** Extends the current line over a here-document, and returns its text; `undefined` if `marker` never comes. */
  takeUntil(marker: string): string | undefined {
    const source = this.#source;
    const first = this.end;
    for (let lastStop = first; this.end < source.length;) {
      const start = this.end;
      const stop = this.#takePhysical();
      const from = skipBlanks(source, start, stop);
      if (trimBlanks(source, from, stop) - from === marker.length && source.startsWith(marker, from)) {
        return source.slice(first, lastStop).replace(/\r\n?/g, '\n');
      }
      lastStop = stop;
    }
    return undefined;
  }

  /** Where an offset into `text` lies in the source. */
  sourceOffset(offset: number): number {
    const starts = this.#starts;
    if (!starts.length) return offset;
    let low = 0;
    for (let high = starts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return this.#pieces[2 * low] + offset - starts[low];
  }

  /** The line and column of an offset into `text`. Asked for rising offsets, it reads the line once. */
  locate(offset: number): { line: number; column: number } {
    const target = this.sourceOffset(offset);
    if (this.#located.offset < this.start || this.#located.offset > target) {
      this.#located = { offset: this.start, line: this.number, lineStart: this.start };
    }
    const at = this.#located;
    while (at.offset < target) {
      const code = this.#source.charCodeAt(at.offset++);
      if (code === LF || (code === CR && this.#source.charCodeAt(at.offset) !== LF)) {
        at.line++;
        at.lineStart = at.offset;
      }
    }
    return { line: at.line, column: target - at.lineStart + 1 };
  }

  #mayContinue(first: number): boolean {
    return this.#apache || (first !== HASH && first !== LESS);
  }

  /** Moves `end` past one physical line, and returns where that line's text stops. */
  #takePhysical(): number {
    const source = this.#source;
    if (this.#nextLf < this.end) this.#nextLf = this.#find('\n', this.end);
    if (this.#nextCr < this.end) this.#nextCr = this.#find('\r', this.end);
    const stop = Math.min(this.#nextLf, this.#nextCr);
    this.end = Math.min(this.#nextLf === stop + 1 ? stop + 2 : stop + 1, source.length);
    this.#nextNumber++;
    return stop;
  }

  #find(character: string, from: number): number {
    const offset = this.#source.indexOf(character, from);
    return offset < 0 ? this.#source.length : offset;
  }

  #join(stop: number): void {
    const source = this.#source;
    const pieces = [this.start, stop];
    // httpd tests the end of what it has joined so far, so two backslashes reach across an empty line.
    while (this.end > stop && pieces.length && source.charCodeAt(pieces[pieces.length - 1] - 1) === BACKSLASH) {
      if (--pieces[pieces.length - 1] === pieces[pieces.length - 2]) pieces.length -= 2;
      const start = this.end;
      if (start === source.length) {
        this.dangling = true;
        break;
      }
      stop = this.#takePhysical();
      if (stop > start) pieces.push(start, stop);
      else if (!this.#apache) break;
    }

    const parts: string[] = [];
    this.#pieces = pieces;
    this.#starts = [];
    for (let index = 0, length = 0; index < pieces.length; index += 2) {
      parts.push(source.slice(pieces[index], pieces[index + 1]));
      this.#starts.push(length);
      length += pieces[index + 1] - pieces[index];
    }
    this.text = parts.join('');
    this.from = skipBlanks(this.text, 0, this.text.length);
    this.to = trimBlanks(this.text, this.from, this.text.length);
  }
}
