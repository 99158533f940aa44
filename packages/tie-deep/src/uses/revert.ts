import { TieError } from '@perltie/tie';
import type { DeepChange } from '../change.js';
import { holdSame } from '../data/copies.js';
import { commit } from '../engine/commit.js';
import { allOrNothing, inversesOf, withdraw } from '../engine/pending.js';
import { nameOf } from '../engine/places.js';
import type { Step } from '../engine/records.js';
import { checkWritable } from '../engine/writes.js';
import { stepFor } from './arguments.js';

/** The indices of a splice mean nothing in an array that has changed since. */
function checkFits({ holder, edit, size }: Step): void {
  if (edit.type !== 'splice') return;
  const array = holder.source as unknown as unknown[];
  const { index, added } = edit;
  const isThere = holder.isTied || holder.tie.hasCopies || holdSame(array.slice(index, index + added.length), added);
  if (array.length !== size || !isThere) {
    throw new TieError('CONFLICT', `Cannot take back a change to ${nameOf(holder)}, which has changed again since`);
  }
}

function undo(steps: Step[]): void {
  for (const [step, edit] of inversesOf(steps)) {
    checkFits(step);
    commit(step.holder, edit, 'undo');
  }
}

/**
 * Takes back a change that a hook was given, or several, all or nothing. Take back later changes first. `CHANGED` hears
 * of the opposite changes, and `CHECK` is not asked.
 */
export function revert(changes: DeepChange | readonly DeepChange[]): void {
  const steps = [changes].flat().map((change) => stepFor('revert', change));
  if (!steps.length) return;
  const { tie } = steps[0].holder;
  checkWritable(tie);
  if (steps.some(({ holder }) => holder.tie !== tie)) throw new TypeError('revert needs changes of one view');
  if (steps.some((step) => step.isWithdrawal)) throw new TypeError('This change has itself taken one back');
  const uncommitted = tie.pending.indexOf(steps[0]);
  if (uncommitted >= 0) withdraw(tie, uncommitted);
  else if (tie.open) throw new TypeError('An earlier change cannot be taken back during a batch or a hook');
  else allOrNothing(tie, () => undo(steps));
}
