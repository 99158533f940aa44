// Perl and JavaScript give different meanings to much that both accept, so a pattern is translated piece by piece.
// The result is compiled with the `u` flag, under which the engine rejects whatever it would otherwise guess at.

const POSIX_CLASSES: Readonly<Record<string, string>> = {
  alnum: '0-9A-Za-z',
  alpha: 'A-Za-z',
  ascii: '\\x00-\\x7f',
  blank: ' \\t',
  cntrl: '\\x00-\\x1f\\x7f',
  digit: '0-9',
  graph: '!-~',
  lower: 'a-z',
  print: ' -~',
  punct: '!-\\/:-@\\[-`\\{-~',
  space: ' \\t-\\r',
  upper: 'A-Z',
  word: '\\w',
  xdigit: '0-9A-Fa-f',
};

const HORIZONTAL = '\\t\\p{Zs}';
const VERTICAL = '\\n-\\r\\x85\\u2028\\u2029';
const END_OR_FINAL_NEWLINE = '(?=\\n?$)';

/** What an escaped letter means between brackets, and what it means elsewhere if that is not the same. */
const CLASS_ESCAPES: Readonly<Record<string, string>> = { a: '\\x07', e: '\\x1b', h: HORIZONTAL, v: VERTICAL };
const ESCAPES: Readonly<Record<string, string>> = {
  ...CLASS_ESCAPES,
  A: '^',
  z: '$',
  Z: END_OR_FINAL_NEWLINE,
  h: `[${HORIZONTAL}]`,
  H: `[^${HORIZONTAL}]`,
  v: `[${VERTICAL}]`,
  V: `[^${VERTICAL}]`,
  N: '[^\\n]',
  R: `(?:\\r\\n|[${VERTICAL}])`,
};

const literal = (text: string): string =>
  text.replace(/[^\w]/gu, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`);

function unsupported(what: string): never {
  throw new SyntaxError(`${what} is not supported`);
}

class Translator {
  readonly #source: string;
  readonly #flags: string;
  #at = 0;

  constructor(source: string, flags: string) {
    this.#source = source;
    this.#flags = flags;
  }

  translate(): string {
    let result = '';
    while (this.#at < this.#source.length) result += this.#piece();
    return result;
  }

  /** Consumes what the sticky `pattern` matches here. */
  #eat(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.#source);
    if (match) this.#at = pattern.lastIndex;
    return match;
  }

  #piece(): string {
    let match;
    // An empty group would take a quantifier that follows, so nothing stands in for what is dropped.
    if (this.#eat(/\(\?#[^)]*\)/y) || (this.#flags.includes('x') && this.#eat(/\s+|#.*/y))) return '';
    if ((match = this.#eat(/\[:\^?\w+:\]/y))) throw new SyntaxError(`${match[0]} belongs in brackets: [${match[0]}]`);
    if ((match = this.#eat(/\[\^?/y))) return match[0] + this.#classMembers();
    if ((match = this.#eat(/\(\?(?:[:=!]|<[=!]|P?<\w+>)/y))) return match[0].replace('?P', '?');
    if ((match = this.#eat(/\([?*].?/y))) unsupported(`"${match[0]}"`);
    if ((match = this.#eat(/\{ *(?:(\d+) *(?:(,) *(\d*) *)?|(,) *(\d+) *)\}/y))) {
      return `{${match[1] ?? 0}${match[2] ?? match[4] ?? ''}${match[3] ?? match[5] ?? ''}}`;
    }
    if ((match = this.#eat(/\$[\w{]+/y))) throw new SyntaxError(`variables such as ${match[0]} are not filled in`);
    if ((match = this.#eat(/\\[bBN]\{[^\d,]/y))) unsupported(`"${match[0].slice(0, 3)}...}"`);
    if ((match = this.#eat(/\\(?:B|k<\w+>|[1-9]\d*)/y))) return `(?:${match[0]})`;
    if (this.#eat(/\\/y)) return this.#escape(ESCAPES);

    const [character] = this.#eat(/[^]/uy)!;
    const multiline = this.#flags.includes('m');
    if (character === '.') return this.#flags.includes('s') ? '[^]' : '[^\\n]';
    if (character === '^') return multiline ? '(?:^|(?<=\\n)(?!$))' : '^';
    if (character === '$') return multiline ? '(?=\\n|$)' : END_OR_FINAL_NEWLINE;
    return '()|*+?'.includes(character) ? character : literal(character);
  }

  #escape(letters: Readonly<Record<string, string>>): string {
    let match;
    if ((match = this.#eat(/Q([^]*?)(?:\\E|$)/y))) return literal(match[1]);
    if ((match = this.#eat(/[xu]\{([\da-f]+)\}|x([\da-f]{1,2})|u([\da-f]{4})/iy)) && /^[xu]/.test(match[0])) {
      return `\\u{${match[1] ?? match[2] ?? match[3]}}`;
    }
    if (match) unsupported(`"\\${match[0][0]}"`);
    if ((match = this.#eat(/0[0-7]{0,2}/y))) return `\\u{${parseInt(match[0], 8).toString(16)}}`;
    if ((match = this.#eat(/([pP])([A-Z])/y))) return `\\${match[1]}{${match[2]}}`;
    if ((match = this.#eat(/[pP]\{[\w=]+\}|c[A-Za-z]|[bdDfnrsStwW]/y))) return `\\${match[0]}`;
    const character = this.#eat(/[^]/uy)?.[0] ?? unsupported('a backslash at the end');
    return /[a-z\d]/i.test(character) ? (letters[character] ?? unsupported(`"\\${character}"`)) : literal(character);
  }

  /** The rest of a class, after its opening bracket. */
  #classMembers(): string {
    let result = '';
    let canStartRange = false;
    // In Perl a "]" in first place is a member.
    while (!result || !this.#eat(/\]/y)) {
      if (this.#at === this.#source.length) throw new SyntaxError('a "[" is never closed');
      // Next to a set such as \w, a "-" is itself.
      const range: boolean = canStartRange && this.#eat(/-(?!\]|$|\[:|\\[dDhpPsSvwW])/y) !== null;
      const isSet: boolean = /^(?:\[:\^?\w+:\]|\\[dDhpPsSvwW])/.test(this.#source.slice(this.#at, this.#at + 12));
      result += (range ? '-' : '') + this.#classMember();
      canStartRange = !range && !isSet;
    }
    return `${result}]`;
  }

  #classMember(): string {
    const posix = this.#eat(/\[([:=.])(\^?\w+)\1\]/y);
    if (posix) {
      const [written, mark, name] = posix;
      return mark === ':' && Object.hasOwn(POSIX_CLASSES, name) ? POSIX_CLASSES[name] : unsupported(written);
    }
    return this.#eat(/\\/y) ? this.#escape(CLASS_ESCAPES) : literal(this.#eat(/[^]/uy)![0]);
  }
}

/** Compiles `/pattern/flags`, in Perl's syntax. Throws a `SyntaxError` for what it cannot give Perl's meaning. */
export function compilePattern(written: string): RegExp {
  const parts = /^\/(?:\(\?([imsx]+)\))?([^]*)\/([a-z]*)$/.exec(written);
  if (!parts) throw new SyntaxError('expected /pattern/, "optional" or "etc"');
  const flags = (parts[1] ?? '') + parts[3];
  const odd = /[^imsxu]|x(?=.*x)/.exec(flags);
  if (odd) unsupported(odd[0] === 'x' ? 'the flag "xx"' : `the flag "${odd[0]}"`);
  const source = new Translator(parts[2], flags).translate();
  try {
    return new RegExp(source, flags.includes('i') ? 'iu' : 'u');
  } catch (error) {
    // The engine quotes the translation, which the user never wrote.
    throw new SyntaxError((error as Error).message.split(': ').at(-1), { cause: error });
  }
}
