import { refill } from '../data/contents.js';
import { deepCopy } from '../data/copies.js';
import { observe } from '../engine/fresh.js';
import { outdate } from '../engine/links.js';
import { merge } from '../engine/merge.js';
import { search } from '../engine/places.js';
import { attempt } from '../engine/writes.js';
import { partFor } from './arguments.js';
import { batch } from './batch.js';

/**
 * Makes a deep view of plain data, or a part of one, equal to `contents`, as one batch. Only what differs is changed, so
 * the parts that you hold stay live. `contents` are copied. `view` may also be the `TieDeep` behind the view.
 */
export function reconcile(view: object, contents: object): void {
  const top = partFor('reconcile', view);
  const { tie, source } = top;
  attempt(top);
  // A value in two places must be known for one.
  search(tie);
  const fill = (kept: object, now: object): void => {
    const part = tie.partOf(kept)!;
    // The order of the keys may be all that differs, which is no change.
    outdate(part);
    observe(part, () => refill(kept, now));
  };
  batch(view, () => {
    if (merge(tie, source, deepCopy(contents), fill) === source) return;
    throw new TypeError('reconcile needs contents of the same kind as the part, which must be plain and in one place');
  });
}
