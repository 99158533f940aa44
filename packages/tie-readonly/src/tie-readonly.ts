import { TieDeep, type DeepReadonly } from '@perltie/tie-deep';

/**
 * A deep, live view of an object or array that refuses every write with a `TypeError`. The source may be plain or tied.
 * It is not copied, and its owner can still change it.
 */
export class TieReadonly<T extends object> extends TieDeep<T, DeepReadonly<T>> {
  static override PASSIVE: boolean | undefined = true;

  /** Not `CHECK`, which hears nothing of a write that happens to change nothing. */
  override ATTEMPT(place: string): void {
    throw new TypeError(`Cannot change ${place}: it is read-only`);
  }
}
