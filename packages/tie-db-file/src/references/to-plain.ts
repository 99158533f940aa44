import type { Tied } from '@perltie/tie-hash';
import { isContainer, isObject, keysOf, put, type Container } from '../values/containers.js';
import { copyInstance } from '../values/instances.js';
import { branchBehind } from './branch.js';
import { catchUpWithin } from './originals.js';

/** For a reference into a row, its data, which is quicker to read. */
function sourceOf(value: object): object {
  const branch = branchBehind(value);
  if (branch?.proxy !== value || !branch.current.row) return value;
  catchUpWithin(value);
  return branch.current.contents();
}

function copyOut(value: unknown, ancestors: Map<object, Container>): unknown {
  if (!isObject(value)) return value;
  const source = sourceOf(value);
  if (!isContainer(source)) return copyInstance(source);
  if (ancestors.has(source)) return ancestors.get(source);
  const result = (Array.isArray(source) ? new Array(source.length) : {}) as Container;
  ancestors.set(source, result);
  for (const key of keysOf(source)) put(result, key, copyOut(source[key], ancestors));
  ancestors.delete(source);
  return result;
}

/** `T` without the mark of a tied variable. */
export type Plain<T> = T extends Tied<unknown> ? { [Key in keyof T as Exclude<Key, symbol>]: T[Key] } : T;

/**
 * A deep copy of the hash, of a reference, or of a value with references in it. It has no Proxy inside and no link to
 * the file, so it suits `structuredClone`, `postMessage` and immer.
 */
export function toPlain<T>(value: T): Plain<T> {
  return copyOut(value, new Map()) as Plain<T>;
}
