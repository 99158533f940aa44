import type { Tied } from '@perltie/tie';
import { tieHash } from './binding.js';
import type { HashHooks } from './hooks.js';
import { deleteEachKey } from './keys.js';

/**
 * Base class for a hash of values `V`. Define `FETCH`, and whichever other hooks its users reach.
 * `Shape` is the type of the variable, where that is not `Record<string, V>`.
 */
export abstract class TieHash<V = unknown, Shape = Record<string, V>> implements HashHooks<V> {
  /** Set to `true` for a hash that inherits nothing, like `Object.create(null)`. */
  declare static NULL_PROTOTYPE?: boolean;

  /** The value under `key`, or `undefined` if there is none. */
  abstract FETCH(key: string): V | undefined;
  STORE?(key: string, value: V): void;
  EXISTS?(key: string): boolean;
  DELETE?(key: string): unknown;
  FIRSTKEY?(): string | undefined;
  NEXTKEY?(lastKey: string): string | undefined;
  SCALAR?(): number;
  UNTIE?(count: number): void;
  DESTROY?(): void;

  /** Collects the keys, then deletes each. */
  CLEAR(): void {
    deleteEachKey(this);
  }

  /** How `tie` makes the variable. Not a hook. */
  '~bind'(): Shape & Tied<this> {
    return tieHash(this) as Shape & Tied<this>;
  }
}
