// Hashes and arrays each have a `clear` and an `assign`; where both kinds meet, one name serves both.
import { assign as assignArray, clear as clearArray } from '@perltie/tie-array';
import { assign as assignHash, clear as clearHash, type HashContents } from '@perltie/tie-hash';

/** Empties a tied hash or array, with one `CLEAR`. */
export function clear(variable: object): void {
  if (Array.isArray(variable)) clearArray(variable);
  else clearHash(variable);
}

/** Replaces the contents of a tied hash or array: Perl's `%h = (...)` and `@a = (...)`. */
export const assign: typeof assignArray & typeof assignHash = (variable: object, contents: object): void => {
  if (Array.isArray(variable)) assignArray(variable, contents as Iterable<unknown>);
  else assignHash(variable as Record<string, unknown>, contents as HashContents<unknown>);
};
