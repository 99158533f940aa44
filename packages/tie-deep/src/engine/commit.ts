// Every change goes through `commit`:
//
//   locate ──> CHECK ──> make the edit ──> store back ──> link what it stored ──> CHANGED
//
// and then waits in `tie.pending`. When the outermost write or batch ends, COMMIT and the subscribers hear of them all.
import type { DeepChange } from '../change.js';
import { applyEdit, effectOf, inverseOf, keyEdit, type Edit } from '../data/edits.js';
import { listKeys } from '../data/order.js';
import { adopt, movesObjects } from './adopt.js';
import { outdate } from './links.js';
import { locate } from './places.js';
import { STANDS_FOR, type Link, type Location, type Part, type Step, type Tie } from './records.js';
import { makeEdit, slotIn } from './make-edit.js';
import { stamp } from './stamp.js';
import { refresh, storeBack } from './working-copies.js';

/** Why an edit is made. Only a write can be refused, and a withdrawal counts as no change at all. */
export type Cause = 'write' | 'undo' | 'withdrawal';

/** Throws the first error once all is done, so that one failure costs the others nothing. */
export function eachInSpiteOfErrors<Item>(items: Iterable<Item>, use: (item: Item) => unknown): void {
  let failure: { error: unknown } | undefined;
  for (const item of items) {
    try {
      use(item);
    } catch (error) {
      failure ??= { error };
    }
  }
  if (failure) throw failure.error;
}

function pathTo(way: Link[], edit: Edit): unknown[] {
  const path = way.map(({ key }) => key);
  if (edit.type === 'set' || edit.type === 'delete') path.push(edit.key);
  return path;
}

function describe(edit: Edit, { ways }: Location): DeepChange {
  const paths = ways.map((way) => pathTo(way, edit));
  const path = paths[0] ?? [];
  if (edit.type === 'splice') {
    return { type: 'splice', path, paths, index: edit.index, removed: edit.removed, added: edit.added };
  }
  const { value, previous } = edit;
  if (edit.type === 'delete') return { type: 'delete', path, paths, previous };
  return { type: 'set', path, paths, value, previous, existed: edit.type === 'whole' || edit.existed };
}

function newStep(holder: Part, edit: Edit, location: Location): Step {
  const change = describe(edit, location);
  return stamp({ holder, edit, location, change, number: ++holder.tie.clock, size: undefined, isWithdrawal: false });
}

function callOut(tie: Tie, calling: Tie['calling'], call: () => void): void {
  const outer = tie.calling;
  tie.calling = calling;
  try {
    call();
  } finally {
    tie.calling = outer;
  }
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

/** The outermost step of a way that leads into a default, which is no key of its hash yet. */
function missingStep({ ways: [way = []], ancestors }: Location): number {
  if (!ancestors[0].tie.hasCopies && !ancestors[0].isTied) return -1;
  return way.findIndex(({ parent, key }, at) => {
    const isLent = parent.copies?.has(key) || (way[at + 1]?.parent ?? ancestors[0]).source[STANDS_FOR];
    return parent.isTied && isLent && !slotIn(parent, key, false);
  });
}

function report(step: Step, cause: Cause): void {
  const { holder, edit, change } = step;
  const { tie, source, view } = holder;
  holder.changedAt = step.number;
  outdate(holder);
  if (edit.type === 'splice') step.size = source.length as number;
  // `new Date(view)` and `Intl` call no method, and read the view's own time.
  if (holder.shape === 'Date' && view) Date.prototype.setTime.call(view, +source);
  if (holder.fresh) applyEdit(holder.fresh.copy, edit);
  if (movesObjects(edit)) adopt(step, cause === 'write');
  if (cause === 'withdrawal') step.isWithdrawal = true;
  else tie.pending.push(step);
  if (change.paths.length) callOut(tie, 'report', () => tie.hooks.CHANGED(change));
}

/** Takes one edit all the way. `make` carries it out, and says what has come of it. */
export function commit(holder: Part, asked: Edit, cause: Cause, make: typeof makeEdit = makeEdit): void {
  const { tie } = holder;
  const edit = effectOf(asked);
  // A tied source hears also of a write that seems to change nothing.
  if (!edit && !holder.isTied) return;
  const location = locate(holder);
  const proposed = edit && newStep(holder, edit, location);
  if (proposed && cause === 'write' && location.ways.length) {
    callOut(tie, 'check', () => tie.hooks.CHECK(proposed.change));
  }
  const missing = missingStep(location);
  if (edit) noteOrder(holder, edit, location);
  const outcome = make(holder, holder.isTied ? asked : edit!);
  const made = outcome === edit ? edit : effectOf(outcome);
  if (made && tie.hasCopies) storeBack(location, () => applyEdit(holder.source, inverseOf(made)));
  together(tie, () => {
    // The first change to a default makes it a key, and that is the change to tell of.
    const { parent, key } = location.ways[0]?.[missing] ?? {};
    const slot = parent && slotIn(parent, key, false);
    if (slot) report(newStep(parent, keyEdit(parent.source, key, false, undefined, slot), locate(parent)), cause);
    else if (made) report(made === edit ? proposed! : newStep(holder, made, location), cause);
  });
}

/** Takes steps back, the last one first. */
export function takeBack(steps: readonly Step[], cause: Cause, before?: (step: Step) => void): void {
  // Putting keys in order takes time, so for each holder only the earliest delete does it.
  const earliest = new Map(
    steps
      .filter(({ edit }) => edit.type === 'delete')
      .map((step): [Part, Step] => [step.holder, step])
      .reverse(),
  );
  for (const step of steps.toReversed()) {
    const { holder } = step;
    if (holder.tie.hasCopies) refresh(locate(holder));
    before?.(step);
    const edit = inverseOf(step.edit);
    if (edit.type === 'set' && earliest.get(holder) !== step) edit.order = undefined;
    if (cause === 'undo') commit(holder, edit, cause);
    else {
      try {
        commit(holder, edit, cause);
      } catch {
        // The rest must be taken back too, and the error that led here is the one that the caller can act on.
      }
    }
  }
}

/** Takes back the pending steps from `start` on. COMMIT and the subscribers never hear of them. */
export const withdraw = (tie: Tie, start: number): void => takeBack(tie.pending.splice(start), 'withdrawal');

function tellSubscribers(tie: Tie, steps: Step[]): void {
  const parts = new Set(steps.flatMap(({ location }) => location.ancestors));
  const calls = [...parts].flatMap((part) => [...(tie.subscribers.get(part) ?? [])]);
  callOut(tie, 'report', () => eachInSpiteOfErrors(calls, (call) => call()));
}

function finish(tie: Tie): void {
  try {
    // What COMMIT itself writes comes to it in a further call.
    for (let done = 0; done < tie.pending.length;) {
      const changes = tie.pending.slice(done).map(({ change }) => change);
      done = tie.pending.length;
      callOut(tie, 'report', () => tie.hooks.COMMIT(changes));
    }
  } catch (error) {
    withdraw(tie, 0);
    throw error;
  } finally {
    const steps = tie.pending;
    tie.pending = [];
    tie.open = 0;
    if (tie.subscribers.size) tellSubscribers(tie, steps);
  }
}

/** Runs `work`, whose changes are committed together. They stand even if it throws. */
export function together<Result>(tie: Tie, work: () => Result): Result {
  tie.open++;
  try {
    return work();
  } finally {
    if (tie.open === 1) finish(tie);
    else tie.open--;
  }
}

/** Like `together`, but if `work` throws, its changes are taken back. */
export function allOrNothing<Result>(tie: Tie, work: () => Result): Result {
  const start = tie.pending.length;
  return together(tie, () => {
    try {
      return work();
    } catch (error) {
      withdraw(tie, start);
      throw error;
    }
  });
}
