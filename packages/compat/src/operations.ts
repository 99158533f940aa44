// Hashes and arrays each have a `clear` and an `assign`; where both kinds meet, one name serves both.
import { assign as assignArray, clear as clearArray } from '@perltie/tie-array';
import { assign as assignHash, clear as clearHash, type HashContents } from '@perltie/tie-hash';

/** Empties a tied hash or array, with one `CLEAR`. */
export function clear(variable: object): void {
  if (Array.isArray(variable)) clearArray(variable);
  else clearHash(variable);
}

/** Replaces the contents of a tied hash or array: Perl's `%h = (...)` and `@a = (...)`. */
export function assign<V>(array: V[], values: Iterable<NoInfer<V>>): void;
export function assign<V>(hash: Readonly<Record<string, V>>, contents: HashContents<NoInfer<V>>): void;
export function assign(variable: unknown[] | Record<string, unknown>, contents: object): void {
  if (Array.isArray(variable)) assignArray(variable, contents as Iterable<unknown>);
  else assignHash(variable, contents as HashContents<unknown>);
}
