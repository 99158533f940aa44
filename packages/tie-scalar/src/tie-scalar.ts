import { tieScalar } from './binding.js';
import type { ScalarHooks, TiedScalar } from './hooks.js';

/** Base class for a single value `V`. Define `FETCH` and `STORE`. */
export abstract class TieScalar<V = unknown> implements ScalarHooks<V> {
  /** The current value. */
  abstract FETCH(): V;
  /** Takes a new value. */
  abstract STORE(value: V): void;
  UNTIE?(count: number): void;
  DESTROY?(): void;

  /** How `tie` makes the variable. Not a hook. */
  '~bind'(): TiedScalar<V, this> {
    return tieScalar<V, this>(this);
  }
}
