import type { Change } from '@perltie/tie-deep';

/** More changes than this, all made by the listener in answer to one, are taken for an endless loop. */
const MOST_REACTIONS = 1_000_000;

/** Calls a listener. Its own changes wait their turn, so that all arrive in the order in which they were made. */
export class Delivery {
  readonly #listener: (change: Change) => void;
  /** Set while the listener runs. */
  #queue: Change[] | undefined;

  constructor(listener: (change: Change) => void) {
    this.#listener = listener;
  }

  deliver(changes: Change[]): void {
    if (this.#queue) return changes.forEach((change) => this.#queue!.push(change));
    const listener = this.#listener;
    const most = changes.length + MOST_REACTIONS;
    // A listener that fails once misses no later change.
    const errors: unknown[] = [];
    this.#queue = changes;
    for (let next = 0; next < changes.length && next < most; next++) {
      try {
        listener(changes[next]);
      } catch (error) {
        errors.push(error);
      }
    }
    this.#queue = undefined;
    if (errors.length) throw errors[0];
    if (changes.length > most) throw new RangeError("A watch's listener keeps making changes that call it again");
  }
}
