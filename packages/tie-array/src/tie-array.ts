import type { Tied } from '@perltie/tie';
import { tieArray } from './binding.js';
import { derived } from './derived.js';
import type { ArrayHooks } from './hooks.js';

/**
 * Base class for an array of values `V`. Define `FETCH`, `STORE`, `FETCHSIZE` and `STORESIZE`; the rest follow.
 * `Shape` is the type of the variable, where that is not `V[]`.
 */
export abstract class TieArray<V = unknown, Shape = V[]> implements ArrayHooks<V> {
  /** Set to `true` to have `a[-1]` reach the hooks as index -1. */
  declare static NEGATIVE_INDICES?: boolean;

  /** The element at `index`; `undefined` for a hole or past the end. */
  abstract FETCH(index: number): V | undefined;
  /** Sets the element at `index`, and grows the array if that is past the end. */
  abstract STORE(index: number, value: V): void;
  /** The length. */
  abstract FETCHSIZE(): number;
  /** Sets the length, and drops the elements past it. */
  abstract STORESIZE(size: number): void;
  EXISTS?(index: number): boolean;
  DELETE?(index: number): unknown;
  UNTIE?(count: number): void;
  DESTROY?(): void;

  EXTEND(_size: number): void {}

  CLEAR(): void {
    derived.CLEAR.call(this);
  }

  PUSH(...values: V[]): void {
    derived.PUSH.apply(this, values);
  }

  POP(): V | undefined {
    return derived.POP.call(this) as V | undefined;
  }

  SHIFT(): V | undefined {
    return derived.SHIFT.call(this) as V | undefined;
  }

  UNSHIFT(...values: V[]): void {
    derived.UNSHIFT.apply(this, values);
  }

  SPLICE(offset: number, length: number, ...values: V[]): V[] {
    return derived.SPLICE.call(this, offset, length, ...values) as V[];
  }

  /** How `tie` makes the variable. Not a hook. */
  '~bind'(): Shape & Tied<this> {
    return tieArray(this) as unknown as Shape & Tied<this>;
  }
}
