// Perl's Config::General has comments and escapes that look at home in these files, but are text here.
import { isQuote } from '../basics/characters.js';
import type { Syntax } from '../basics/dialect.js';
import { codePointName, type ConfigErrorCode } from '../basics/errors.js';
import type { Lines } from './lines.js';
import { findRunOn } from './run-on.js';
import type { Fault, Statement } from './statement.js';

/** Every pitfall holds one of these or is a joined line, so other lines need no closer look. */
export const SUSPECTS: readonly string[] = ['#', '*', '\u00a0', '\u2007', '\u202f'];

interface Pitfall {
  readonly code: ConfigErrorCode;
  /** What it looks like in an argument as that is written, without quotes and with them. */
  readonly bare: RegExp;
  readonly quoted?: RegExp;
  /** Whether the arguments around it show that it is meant as text. */
  isValue?(args: readonly string[], index: number): boolean;
  /** Whether the line as a whole shows that it is meant as text, as in a pattern or a path. */
  isMeant?(line: string, syntax: Syntax): boolean;
  cause(found: string): string;
}

const C_COMMENT = '"/*" starts no comment, so all up to "*/" is read as usual; start each comment line with "#"';

const COLOUR = /^#(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i;

/** As in `colour #fff`, `channels #news #help` and `border 1px #ccc`, but not `admins ann #bad idea`. */
function isHashValue(args: readonly string[], index: number): boolean {
  if (COLOUR.test(args[index])) return index === 0 || !/^\p{L}+$/u.test(args[index + 1] ?? '');
  return args.every((text) => /^#+[^#]/.test(text));
}

const PITFALLS: readonly Pitfall[] = [
  {
    code: 'INLINE_COMMENT',
    // `#*` is a wildcard, for the files that Emacs leaves.
    bare: /^#(?!\*)/,
    isValue: isHashValue,
    cause: () =>
      'this "#" and the words after it are arguments, not a comment; give a comment a line of its own, or put a value in quotes',
  },
  {
    code: 'C_COMMENT',
    bare: /^\/\*(?![./])/,
    // Such as `route /*`, and httpd's `IndexIgnore /* x`.
    isMeant: (line, syntax) =>
      syntax === 'apache' ? !line.includes('*/') || /^rewrite/i.test(line) : !/\*\/|\s\/\*+\s/.test(line),
    cause: () => C_COMMENT,
  },
  {
    code: 'ESCAPED_HASH',
    bare: /\\#/,
    quoted: /\\(?<=[^\\](?:\\\\)*\\)#/,
    isMeant: (line, syntax) => syntax === 'apache' && /^rewrite|[$(*[^|]/i.test(line),
    cause: () => 'the backslash in "\\#" stays in the value; "#" needs no escape',
  },
  {
    code: 'NO_BREAK_SPACE',
    bare: /^[\u00a0\u2007\u202f]|[\u00a0\u2007\u202f]$/,
    cause: (found) => `this no-break space (${codePointName(found)}) is part of the value; use an ordinary blank`,
  },
];

/** The first pitfall of each kind in the current line, which was scanned with its spans. */
export function findPitfalls(statement: Statement, lines: Lines, syntax: Syntax): Fault[] {
  const { text, from, to } = lines;
  if (text.startsWith('/*', from)) return [{ severity: 'slip', code: 'C_COMMENT', offset: from, cause: C_COMMENT }];
  const faults: Fault[] = [];
  if (statement.marker) return faults;
  const spans = statement.spans!;
  const runOn = syntax === 'generic' && findRunOn(statement, lines);
  if (runOn) faults.push(runOn);
  for (const { code, bare, quoted, isValue, isMeant, cause } of PITFALLS) {
    for (let index = 0; index < spans.length; index += 2) {
      const start = spans[index];
      const found = (isQuote(text.charCodeAt(start)) ? quoted : bare)?.exec(text.slice(start, spans[index + 1]));
      if (!found || isValue?.(statement.args, index / 2)) continue;
      if (!isMeant?.(text.slice(from, to), syntax)) {
        faults.push({ severity: 'slip', code, offset: start + found.index, cause: cause(found[0]) });
      }
      break;
    }
  }
  return faults.sort((a, b) => a.offset - b.offset);
}
