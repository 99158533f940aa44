import { inspect } from 'node:util';
import { markedEncoding, missingCharacter } from '@perltie/saved-file';
import { TieError } from '@perltie/tie';
import type { BlockList } from './storage/block-list.js';
import type { Format } from './text/format.js';

const NAME_THE_ENCODING = "set the encoding option to the file's, such as 'windows-1252'";

const shown = (value: unknown): string => inspect(value, { maxStringLength: 60, depth: 0, breakLength: Infinity });

const isBeyondAscii = (value: unknown): boolean => typeof value === 'string' && /\P{ASCII}/u.test(value);

/** Which lines a file may hold, and the errors for the others. */
export class LineRules {
  readonly #path: string;
  readonly #format: Format;
  readonly #marked: boolean;

  constructor(path: string, format: Format, marked: boolean) {
    this.#path = path;
    this.#format = format;
    this.#marked = marked;
  }

  /** Refuses a value that would not be read back from the file as it is. */
  check(value: unknown, end: string, index: number): void {
    const { encoding } = this.#format;
    if (typeof value !== 'string') throw new TypeError(this.#refusal(value, index, 'a line must be a string'));
    if (!this.#format.readsBack(value, end)) {
      const reason = `it holds all or part of a line's end (${this.#format.ends.map(shown).join(' or ')})`;
      throw new TieError('BAD_LINE', this.#refusal(value, index, reason));
    }
    if (!encoding.canEncode(value)) {
      const reason = `the encoding ${encoding.name} has no ${missingCharacter(encoding, value)}`;
      throw new TieError('BAD_ENCODING', this.#refusal(value, index, reason));
    }
    if (!index && !this.#marked && markedEncoding(encoding.encode(value.slice(0, 3)))) {
      throw new TieError('BAD_LINE', this.#refusal(value, index, 'its start would be read as a byte-order mark'));
    }
  }

  /** Refuses to put UTF-8 beside lines in some other encoding. Returns `true` if it finds that none of those stay. */
  checkUnmixed(lines: BlockList, offset: number, length: number, values: readonly unknown[]): boolean {
    const at = values.findIndex(isBeyondAscii);
    if (at < 0) return false;
    for (let index = 0; lines.has(index); index++) {
      if ((index >= offset && index < offset + length) || typeof lines.text(index) === 'string') continue;
      const reason = `line ${index + 1} is not valid UTF-8, so ${NAME_THE_ENCODING}`;
      throw new TieError('BAD_ENCODING', this.#refusal(values[at], offset + at, reason));
    }
    return true;
  }

  unreadable(index: number): TieError {
    const advice = this.#marked ? 'its byte-order mark says so, and overrules the encoding option' : NAME_THE_ENCODING;
    const message = `Cannot read ${this.#place(index)}, which is not valid ${this.#format.encoding.name}: ${advice}`;
    return new TieError('BAD_ENCODING', message);
  }

  unendable(index: number): TieError {
    return new TieError(
      'BAD_LINE',
      `Cannot add after ${this.#place(index)}: it stops within a separator or a character`,
    );
  }

  #refusal(value: unknown, index: number, reason: string): string {
    return `Cannot store ${shown(value)} as ${this.#place(index)}: ${reason}`;
  }

  #place(index: number): string {
    return `line ${index + 1} (index ${index}) of '${this.#path}'`;
  }
}
