export const LF = 0x0a;
export const CR = 0x0d;
export const DOUBLE_QUOTE = 0x22;
export const HASH = 0x23;
export const SINGLE_QUOTE = 0x27;
export const COMMA = 0x2c;
export const SLASH = 0x2f;
export const LESS = 0x3c;
export const EQUALS = 0x3d;
export const GREATER = 0x3e;
export const BACKSLASH = 0x5c;

/** C's `isspace`, as httpd has it. A no-break space is no blank. */
export const isBlank = (code: number): boolean => code <= 0x20 && (code === 0x20 || (code >= 0x09 && code <= CR));

export const isQuote = (code: number): boolean => code === DOUBLE_QUOTE || code === SINGLE_QUOTE;

/** The first offset from `at` that holds no blank, or `to`. */
export function skipBlanks(text: string, at: number, to: number): number {
  while (at < to && isBlank(text.charCodeAt(at))) at++;
  return at;
}

/** `to`, moved back over blanks but not past `from`. */
export function trimBlanks(text: string, from: number, to: number): number {
  while (to > from && isBlank(text.charCodeAt(to - 1))) to--;
  return to;
}

export const indentOf = (lines: string): string => /^[ \t]*/.exec(lines)![0];

/** The line end that closes some whole lines. */
export const lineEndOf = (lines: string): string => (lines.endsWith('\r\n') ? '\r\n' : lines.slice(-1));

export const withLineEnds = (lines: string, lineEnd: string): string => lines.replace(/\r\n?|\n/g, lineEnd);
