import { UNKNOWN } from '../basics/facts.js';
import { refuse } from '../basics/refusal.js';

/** `$NAME`, or `${NAME` with an operator such as `:-` and a word. */
export interface Parameter {
  readonly name: string;
  readonly operator?: string;
  readonly word?: Token;
}

/** A piece of a word. `UNKNOWN` stands for the output of a command, and whatever else needs a real shell. */
export type Part = string | Parameter | typeof UNKNOWN;

export interface Token {
  /** As it is written. It is empty at the end of the script. */
  readonly text: string;
  /** Only a word has parts. */
  readonly parts?: readonly Part[];
}

/** Keeps the recursion well within the stack. */
export const MAX_NESTING = 100;

const GAP = /(?:[ \t]|\\\n)*(?:#.*)?/y;
const OPERATOR = /&&|\|\||;;|<<|\d?[<>][>&]?|[\n;&|()]|$/y;
const NAME = /[A-Za-z_]\w*/y;
const SPECIAL_PARAMETER = /[\d@*#?$!-]/y;
const PARAMETER_OPERATOR = /:?[-=+]|##?|%%?/y;
const BACKQUOTED = /(?:\\[^]|[^\\`])*`/y;
const WORD_END = ' \t\n;&|()<>';

/** Splits a shell script into words and operators. */
export class Tokens {
  readonly #text: string;
  #at = 0;
  #start = 0;
  #depth = 0;
  /** The token that comes next. */
  current: Token = { text: '\n' };

  constructor(text: string) {
    this.#text = text.replace(/\r\n?/g, '\n');
  }

  /** The line on which `current` starts. */
  get line(): number {
    return this.#text.slice(0, this.#start).split('\n').length;
  }

  /** Returns `current`, and moves on. */
  take(): Token {
    const taken = this.current;
    this.#match(GAP);
    this.#start = this.#at;
    const operator = this.#match(OPERATOR);
    if (operator === '<<') refuse('BAD_DIRECTIVE', 'a here-document cannot be read without a shell');
    this.current = operator === undefined ? this.#word(WORD_END, false) : { text: operator };
    return taken;
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    const found = pattern.exec(this.#text)?.[0];
    this.#at += found?.length ?? 0;
    return found;
  }

  /** Reads up to one of the characters in `ends`. */
  #word(ends: string, quoted: boolean): Token {
    if (++this.#depth > MAX_NESTING) refuse('TOO_DEEP', `a word is nested more than ${MAX_NESTING} deep`);
    const text = this.#text;
    const start = this.#at;
    const parts: Part[] = [];
    while (this.#at < text.length && !ends.includes(text[this.#at])) {
      const character = text[this.#at++];
      if (character === '\\') parts.push(this.#escaped(quoted));
      else if (character === '$') parts.push(this.#dollar(quoted));
      else if (character === '`') parts.push(this.#match(BACKQUOTED) ? UNKNOWN : unclosed('`'));
      else if (character === '"') for (const part of this.#closedBy('"', true).parts!) parts.push(part);
      else if (character === "'" && !quoted) parts.push(this.#match(/[^']*'/y)?.slice(0, -1) ?? unclosed("'"));
      else if (character === '~' && !quoted && /[\s=:]/.test(text[this.#at - 2])) parts.push(UNKNOWN);
      else parts.push(character);
    }
    this.#depth--;
    return { text: text.slice(start, this.#at), parts };
  }

  #closedBy(end: string, quoted: boolean): Token {
    const word = this.#word(end, quoted);
    return this.#text[this.#at++] === end ? word : unclosed(end);
  }

  #escaped(quoted: boolean): string {
    const next = this.#match(quoted ? /[$`"\\\n]/y : /[^]/y) ?? '\\';
    return next === '\n' ? '' : next;
  }

  #dollar(quoted: boolean): Part {
    if (this.#match(/\(/y)) {
      for (let depth = 1; depth > 0;) {
        this.#word('()', false);
        depth += (this.#match(/[()]/y) ?? unclosed(')')) === '(' ? 1 : -1;
      }
      return UNKNOWN;
    }
    const braced = this.#match(/\{/y);
    const name = this.#match(NAME);
    if (!braced) return name ? { name } : this.#match(SPECIAL_PARAMETER) ? UNKNOWN : '$';
    const operator = this.#match(PARAMETER_OPERATOR);
    // The quotes around a whole expansion do not reach into its pattern.
    const word = this.#closedBy('}', quoted && !/[#%]/.test(operator ?? ''));
    if (!name) return UNKNOWN;
    return operator ? { name, operator, word } : word.text ? UNKNOWN : { name };
  }
}

function unclosed(end: string): never {
  refuse('UNCLOSED_QUOTE', `the closing ${end} is missing`);
}
