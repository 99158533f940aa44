import { BACKSLASH } from '../basics/characters.js';

/** The offset of the quote that closes the one at `at`, or `to` if none does. */
export function findClosingQuote(text: string, at: number, to: number): number {
  const quote = text.charCodeAt(at);
  while (++at < to) {
    const code = text.charCodeAt(at);
    if (code === quote) return at;
    if (code === BACKSLASH) at++;
  }
  return to;
}

/** The value between the quotes at `open` and `close`. A backslash escapes only that quote, or a backslash. */
export function unquote(text: string, open: number, close: number): string {
  const inner = text.slice(open + 1, close);
  return inner.includes('\\') ? inner.replace(text[open] === '"' ? /\\(["\\])/g : /\\(['\\])/g, '$1') : inner;
}

/** Puts `value` in quotes. A lone backslash stays single, which keeps patterns legible, unless it seems to escape. */
export function quote(value: string, mark: string): string {
  const doubled = value.replace(/\\+/g, (run, at: number) =>
    run.length > 1 || [mark, '#'].includes(value[at + 1] ?? mark) ? run + run : run,
  );
  return mark + doubled.replaceAll(mark, `\\${mark}`) + mark;
}
