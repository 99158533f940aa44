import { checkSource, type Untied } from '@perltie/deep-view';
import type { Tied } from '@perltie/tie-hash';
import type { Change } from './changes.js';
import { Watch } from './watch.js';

const watches = new WeakMap<object, Watch>();

/** Writes through to an object or array, and calls a listener after each change at any depth. */
export class TieWatch<T extends object> {
  /** In types only: it tells `tie` what the listener gets. */
  declare readonly '~event': Change;

  /** `source` may be plain or tied. Changes that are made to it directly are not seen. */
  constructor(source: T, listener: (change: Change) => void) {
    checkSource('TieWatch', source);
    if (typeof listener !== 'function') throw new TypeError('TieWatch needs a function to call after each change');
    watches.set(this, new Watch(source, listener));
  }

  /** Ends the watch. */
  UNTIE(_count: number): void {
    watches.get(this)!.end();
  }

  DESTROY?(): void;

  /** How `tie` makes the variable. Not a hook. */
  '~bind'(): Untied<T> & Tied<this> {
    return watches.get(this)!.root.open(this) as Untied<T> & Tied<this>;
  }
}
