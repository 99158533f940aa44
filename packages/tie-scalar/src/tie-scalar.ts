import { tieScalar } from './binding.js';
import type { ScalarHooks, TiedScalar } from './hooks.js';

declare abstract class Storing<V> {
  /** Takes a new value. */
  abstract STORE?(value: V): void;
}

// In this form `STORE` is optional, yet like an abstract method it may be written with or without `override`.
const Base: abstract new <V>() => Storing<V> & { STORE?(value: V): void } = class {};

/** Base class for a single value `V`. Define `FETCH`, and `STORE` unless the value is read-only. */
export abstract class TieScalar<V = unknown> extends Base<V> implements ScalarHooks<V> {
  /** The current value. */
  abstract FETCH(): V;
  UNTIE?(count: number): void;
  DESTROY?(): void;

  /** How `tie` makes the variable. Not a hook. */
  '~bind'(): TiedScalar<V, this> {
    return tieScalar<V, this>(this);
  }
}
