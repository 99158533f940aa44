import { checkSource } from '@perltie/deep-view';
import type { Tied } from '@perltie/tie-hash';
import { ReadonlyPart } from './readonly-part.js';
import type { DeepReadonly } from './types.js';

const roots = new WeakMap<object, ReadonlyPart>();

/** A deep, live view of an object or array that refuses every write with a `TypeError`. */
export class TieReadonly<T extends object> {
  /** `source` may be plain or tied. It is not copied, and its owner can still change it. */
  constructor(source: T) {
    checkSource('TieReadonly', source);
    roots.set(this, new ReadonlyPart(source, new WeakMap()));
  }

  UNTIE?(count: number): void;
  DESTROY?(): void;

  /** How `tie` makes the variable. Not a hook. */
  '~bind'(): DeepReadonly<T> & Tied<this> {
    return roots.get(this)!.open(this) as DeepReadonly<T> & Tied<this>;
  }
}
