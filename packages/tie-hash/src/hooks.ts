import type { LifeCycleHooks, Tied } from '@perltie/tie';

/** What an object needs to stand behind a hash: `FETCH`, and whichever other hooks its users reach. */
export interface HashHooks<V = unknown> extends LifeCycleHooks {
  /** The value under `key`, or `undefined` if there is none. */
  FETCH(key: string): V | undefined;
  /** Puts `value` under `key`. */
  STORE?(key: string, value: V): void;
  /** Whether `key` is in the hash. */
  EXISTS?(key: string): boolean;
  /** Removes `key`. `remove` passes the result on; by custom it is the old value. */
  DELETE?(key: string): unknown;
  /** Removes every key. */
  CLEAR?(): void;
  /** Starts a walk over the keys; `undefined` if there are none. */
  FIRSTKEY?(): string | undefined;
  /** The key after `lastKey`; `undefined` ends the walk. */
  NEXTKEY?(lastKey: string): string | undefined;
  /** The result of `scalar`; by custom the number of keys. */
  SCALAR?(): number;
}

/** A hash of values `V` that is tied to an object of type `O`. */
export type TiedHash<V, O = HashHooks<V>> = Record<string, V> & Tied<O>;

/** Keys and values, as an object or as pairs such as a `Map` holds. */
export type HashContents<V> = Iterable<readonly [string, V]> | Readonly<Record<string, V>>;
