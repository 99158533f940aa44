import { brand } from './brand.js';

/** The cause of a problem or warning. */
export type ConfigErrorCode =
  // Reading
  | 'TOO_LARGE'
  | 'TOO_DEEP'
  | 'BAD_ENCODING'
  | 'BAD_NAME'
  | 'BAD_TAG'
  | 'BAD_SEPARATOR'
  | 'BAD_HERE_DOCUMENT'
  | 'UNCLOSED_QUOTE'
  | 'UNCLOSED_SECTION'
  | 'UNEXPECTED_CLOSE'
  | 'DUPLICATE_SECTION'
  // Warnings only
  | 'INLINE_COMMENT'
  | 'C_COMMENT'
  | 'ESCAPED_HASH'
  | 'NO_BREAK_SPACE'
  | 'RUN_ON_LINE'
  | 'WRONG_DIALECT'
  // Verifying
  | 'BAD_SPEC'
  | 'UNKNOWN_ELEMENT'
  | 'REPEATED_ELEMENT'
  | 'MISSING_ELEMENT'
  | 'ARGUMENT_COUNT'
  | 'ARGUMENT_MISMATCH'
  // Editing
  | 'UNWRITABLE'
  | 'BAD_MOVE'
  | 'READ_ONLY'
  // Reading and saving many files, in @perltie/config-files
  | 'MISSING_FILE'
  | 'UNREADABLE_FILE'
  | 'LOOP'
  | 'BAD_DIRECTIVE'
  | 'ERROR_DIRECTIVE'
  | 'UNKNOWN_VARIABLE'
  | 'UNDECIDED'
  | 'NO_SOURCE'
  | 'CHANGED_ON_DISK'
  // Reading by a schema, in @perltie/config-schema
  | 'BAD_VALUE';

/** One thing that is wrong with a config, and where. */
export interface ConfigProblem {
  /** The cause. */
  readonly code: ConfigErrorCode;
  /** `filename:line:column: ` and then the cause in words. */
  readonly message: string;
  /** As given to `parse`; otherwise `<config>`, or `<spec>` for a fault in the spec. */
  readonly filename: string;
  /** Counted from 1. */
  readonly line: number;
  /** Counted from 1, in UTF-16 code units; a tab is one. */
  readonly column: number;
}

export interface Place {
  readonly filename: string;
  readonly line: number;
  readonly column: number;
}

const LISTED = 20;

/** A config or spec that cannot be read, fails verification, or cannot take an edit. */
export class ConfigError extends Error implements ConfigProblem {
  override name: string = 'ConfigError';
  /** The cause of the first problem. */
  readonly code: ConfigErrorCode;
  /** The file of the first problem. */
  readonly filename: string;
  /** The line of the first problem, counted from 1. */
  readonly line: number;
  /** The column of the first problem, counted from 1. */
  readonly column: number;
  /** Every problem found: at least one. The message lists the first 20. */
  readonly problems: readonly ConfigProblem[];

  static {
    brand(this, 'ConfigError');
  }

  /** Makes one error of one or more problems. */
  constructor(problems: readonly ConfigProblem[]) {
    const lines = problems.slice(0, LISTED).map((problem) => problem.message);
    if (problems.length > LISTED) lines.push(`... and ${problems.length - LISTED} more`);
    super(lines.join('\n'));
    this.code = problems[0].code;
    this.filename = problems[0].filename;
    this.line = problems[0].line;
    this.column = problems[0].column;
    this.problems = problems;
  }
}

export function problem(code: ConfigErrorCode, { filename, line, column }: Place, cause: string): ConfigProblem {
  return { code, message: `${filename}:${line}:${column}: ${cause}`, filename, line, column };
}

export function fail(code: ConfigErrorCode, place: Place, cause: string): never {
  throw new ConfigError([problem(code, place, cause)]);
}

export const codePointName = (character: string): string =>
  `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;

/** Text from a file, made fit for a message: short, on one line, and with nothing invisible in it. */
export function excerpt(text: string): string {
  const short = text.length > 80 ? `${text.slice(0, 77)}...` : text;
  return short.replace(/[^\S ]|[\p{Cc}\p{Cf}\p{Cs}]/gu, (character) => `[${codePointName(character)}]`);
}
