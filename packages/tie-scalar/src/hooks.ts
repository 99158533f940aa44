import type { LifeCycleHooks, Tied } from '@perltie/tie';

/** What an object needs to stand behind a scalar. */
export interface ScalarHooks<V = unknown> extends LifeCycleHooks {
  /** The current value. */
  FETCH(): V;
  /** Takes a new value. */
  STORE?(value: V): void;
}

/** A single value `V` that is tied to an object of type `O`. It converts, serialises and logs as that value. */
export interface TiedScalar<V, O = ScalarHooks<V>> extends Tied<O> {
  /** Reading calls `FETCH`; assigning calls `STORE`. */
  value: V;
}
