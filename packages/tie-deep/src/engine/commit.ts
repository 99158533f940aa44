// Every change goes through `commit`:
//
//   locate ──> CHECK ──> make the edit ──> store back ──> link what it stored ──> CHANGED
//
// It then waits in `tie.pending`, which pending.ts sees to.
import type { DeepChange } from '../change.js';
import { applyEdit, effectOf, inverseOf, keyEdit, type Edit } from '../data/edits.js';
import { listKeys } from '../data/order.js';
import { adopt, movesObjects } from './adopt.js';
import { outdate } from './links.js';
import { makeEdit, slotIn } from './make-edit.js';
import { locate, pathOf } from './places.js';
import { STANDS_FOR, type Link, type Location, type Part, type Step, type Tie } from './records.js';
import { stamp } from './stamp.js';
import { storeBack } from './working-copies.js';

/** Why an edit is made. Only a write can be refused, and a withdrawal counts as no change at all. */
export type Cause = 'write' | 'undo' | 'withdrawal';

/** Takes one edit all the way. `make` carries it out, and says what has come of it. */
export function commit(holder: Part, asked: Edit, cause: Cause, make: typeof makeEdit = makeEdit): void {
  const { tie } = holder;
  const edit = effectOf(asked);
  // A tied source hears also of a write that seems to change nothing.
  if (!edit && !holder.isTied) return;
  const location = locate(holder);
  const proposed = edit && newStep(holder, edit, location);
  if (proposed && cause === 'write' && location.ways.length) callHook(tie, 'CHECK', proposed.change);

  const toDefault = linkToDefault(holder, location);
  if (edit) noteOrder(holder, edit, location);
  const outcome = make(holder, holder.isTied ? asked : edit!);
  const made = outcome === edit ? edit : effectOf(outcome);
  if (made && tie.hasCopies) storeBack(location, () => applyEdit(holder.source, inverseOf(made)));

  const step =
    (toDefault && stepThatAdded(toDefault)) ?? (made === edit ? proposed : made && newStep(holder, made, location));
  if (step) report(step, cause);
}

function report(step: Step, cause: Cause): void {
  const { holder, edit, change } = step;
  const { tie, source, view } = holder;
  holder.changedAt = step.number;
  for (const part of step.location.ancestors) outdate(part);
  if (edit.type === 'splice') step.size = source.length as number;
  // `new Date(view)` and `Intl` call no method, and read the view's own time.
  if (holder.shape === 'Date' && view) Date.prototype.setTime.call(view, +source);
  if (holder.fresh) applyEdit(holder.fresh.copy, edit);
  if (movesObjects(edit)) adopt(step, cause === 'write');
  if (cause === 'withdrawal') step.isWithdrawal = true;
  else tie.pending.push(step);
  if (change.paths.length) callHook(tie, 'CHANGED', change);
}

function callHook(tie: Tie, hook: 'CHECK' | 'CHANGED', change: DeepChange): void {
  const outer = tie.calling;
  tie.calling = hook;
  try {
    if (hook === 'CHECK') tie.hooks.CHECK(change);
    else tie.hooks.CHANGED(change);
  } finally {
    tie.calling = outer;
  }
}

function newStep(holder: Part, edit: Edit, location: Location): Step {
  const change = describe(edit, location);
  return stamp({ holder, edit, location, change, number: ++holder.tie.clock, size: undefined, isWithdrawal: false });
}

function describe(edit: Edit, { ways }: Location): DeepChange {
  const paths = ways.length === 1 ? [pathOf(ways[0], edit)] : ways.map((way) => pathOf(way, edit));
  const path = paths[0] ?? [];
  if (edit.type === 'splice') {
    return { type: 'splice', path, paths, index: edit.index, removed: edit.removed, added: edit.added };
  }
  const { value, previous } = edit;
  if (edit.type === 'delete') return { type: 'delete', path, paths, previous };
  return { type: 'set', path, paths, value, previous, existed: edit.type === 'whole' || edit.existed };
}

/** Gives a `delete` the order of the keys, before it is made. */
function noteOrder(holder: Part, edit: Edit, { ancestors }: Location): void {
  // Moving keys in a tied source would be as many writes to it.
  if (edit.type === 'delete' && ancestors.some(({ isTied }) => isTied)) return;
  const isKeyed = (edit.type === 'set' || edit.type === 'delete') && edit.isEntry === (holder.shape !== 'Object');
  if (!isKeyed) holder.keyList = undefined;
  else if (edit.type === 'delete') {
    const { keys } = (holder.keyList ??= listKeys(holder.source, edit.isEntry));
    edit.order = { keys, length: keys.length };
  } else if (edit.order) holder.keyList = undefined;
  else if (edit.existed) return;
  else holder.keyList?.keys.push(edit.key);
  if (holder.keyList && --holder.keyList.uses <= 0) holder.keyList = undefined;
}

/** The outermost link on the way to `holder` that leads into a default, which is no key of its hash yet. */
function linkToDefault(holder: Part, { ways }: Location): Link | undefined {
  if (!holder.isTied && !holder.tie.hasCopies) return undefined;
  return ways[0]?.find(({ parent, key }, depth, way) => {
    const isLent = parent.copies?.has(key) || (way[depth + 1]?.parent ?? holder).source[STANDS_FOR];
    return parent.isTied && isLent && !slotIn(parent, key, false);
  });
}

/** The first change to a default makes it a key, and that is then the change to tell of. */
function stepThatAdded({ parent, key }: Link): Step | undefined {
  const slot = slotIn(parent, key, false);
  return slot && newStep(parent, keyEdit(parent.source, key, false, undefined, slot), locate(parent));
}
