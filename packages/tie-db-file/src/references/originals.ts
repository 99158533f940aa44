import { types } from 'node:util';
import { onExit } from '../file/exit.js';
import { afterThisRun } from '../file/synchronous.js';
import type { Table } from '../file/table.js';
import { isContainer, isObject, keysOf, type Container } from '../values/containers.js';
import { isEqual } from '../values/equality.js';
import { branchBehind, branchOfData, type Branch } from './branch.js';
import type { Lookup } from './lookups.js';
import { Original, type Keeper } from './original.js';
import type { Intake } from './placement.js';
import { save } from './save.js';

// Nothing tells when the program lets go of an original, so only the latest are kept.
const KEPT_IN_RUN = 100_000;
const KEPT_AFTER_RUN = 10_000;
// Each transaction looks at this many of those from before it. Looking at all would make a loop of them quadratic.
const KEPT_IN_VIEW = 16;

/** By the program's object, oldest first. */
const kept = new Map<object, Original>();
const latest: Original[] = [];
/** Those of the present synchronous run. */
const fresh = new Map<Table, Set<Original>>();
/** For each open transaction, those that it has made. */
const made: Set<Original>[] = [];
/** Objects that have turned out to be scratch space or defaults, and are always copied. */
const templates = new WeakSet<object>();
/** Plain values that have been removed from the hash. They have no place, so storing one keeps it. */
const removed = new WeakSet<object>();
let cancelExit: (() => void) | undefined;

const isKept = (original: Original): boolean => kept.get(original.value) === original;

export const markRemoved = (value: object): void => void removed.add(value);

/** Whether storing `value` has more to it than copying. */
export const isSpecial = (value: object): boolean => kept.has(value) || removed.has(value);

/** The branch that is the copy of an original. */
export const branchOfOriginal = (value: object): Branch | undefined => kept.get(value)?.branch;

/** Only plain data can be compared without running the program's code. */
const canKeep = (value: Container): boolean =>
  !types.isProxy(value) &&
  Object.isExtensible(value) &&
  (Array.isArray(value) || keysOf(value).every((key) => Object.getOwnPropertyDescriptor(value, key)!.writable));

function forget(original: Original): void {
  if (!isKept(original)) return;
  kept.delete(original.value);
  if (original.branch.original === original) original.branch.original = undefined;
  if (latest.includes(original)) latest.splice(latest.indexOf(original), 1);
  for (const originals of [...made, fresh.get(original.table)]) originals?.delete(original);
  if (!kept.size) cancelExit?.();
}

/** A step for the undo log, which would otherwise hold in memory every original of a long transaction. */
function forgetting(held: WeakRef<Original>): () => void {
  return () => held.deref() && forget(held.deref()!);
}

const keep: Intake['keep'] = (value, branch, key, undo) => {
  if (kept.has(value) || templates.has(value) || !canKeep(value)) return;
  const original = (branch.original = new Original(value, branch, key, keeper));
  branch.refreshWhenLogged();
  if (!kept.size) cancelExit = onExit(saveAllOriginals);
  if (!fresh.size) afterThisRun(endRun);
  if (!fresh.has(original.table)) fresh.set(original.table, new Set());
  for (const originals of [...made, fresh.get(original.table)!]) originals.add(original);
  kept.set(value, original);
  if (latest.push(original) > KEPT_IN_VIEW) latest.shift();
  undo.add(forgetting(new WeakRef(original)));
};

const keeper: Keeper = {
  forget,
  save(branch, edits) {
    for (const { values } of edits) values.forEach((value) => catchUpWithin(value));
    save(branch, edits, { branchFor: branchOfOriginal, keeps: () => true, keep });
  },
};

/** Saves all the changes that can be saved, and then throws the first error, if there was one. */
function saveChanges(originals: Original[]): void {
  const byTable = new Map<Table | undefined, Original[]>();
  for (const original of originals) {
    if (!isKept(original) || !original.hasChanged) continue;
    const table = original.branch.row?.home.table;
    if (!byTable.get(table)?.push(original)) byTable.set(table, [original]);
  }
  const errors: unknown[] = [];
  const attempt = (work: () => void): void => {
    try {
      work();
    } catch (error) {
      errors.push(error);
    }
  };
  for (const [table, changed] of byTable) {
    const work = (): void => changed.forEach((original) => attempt(() => isKept(original) && original.catchUp()));
    // In a transaction, a row is written twice however many of its parts have changed.
    attempt(table && changed.length > 1 ? () => table.transaction(work) : work);
  }
  if (errors.length) throw errors[0];
}

function saveAndForget(originals: Original[]): void {
  try {
    saveChanges(originals);
  } finally {
    originals.forEach(forget);
  }
}

function keepLatest(count: number): void {
  const oldest = kept.values();
  saveAndForget(Array.from({ length: kept.size - count }, () => oldest.next().value!));
}

function endRun(): void {
  const originals = [...fresh.values()].flatMap((each) => [...each]);
  fresh.clear();
  try {
    saveChanges(originals);
  } finally {
    keepLatest(KEPT_AFTER_RUN);
  }
}

const originalsIn = (table: Table): Original[] =>
  [...kept.values()].filter((original) => (original.branch.row?.home.table ?? original.table) === table);

/** Comes before the whole file is copied, and as the process ends. */
export const saveAllOriginals = (): void => saveChanges([...kept.values()]);

/** Comes before a table is closed. */
export function closeOriginals(table: Table): void {
  try {
    saveChanges(originalsIn(table));
  } finally {
    originalsIn(table).forEach(forget);
  }
}

/** Comes before a read of `table`, which another tie may have open too. */
export function saveOriginalsOfTwins(table: Table): void {
  if (!fresh.size) return;
  for (const [other, originals] of fresh) if (other !== table && other.isTwinOf(table)) saveChanges([...originals]);
}

/** Calls `work` in a transaction that also covers what it changes in originals. */
export function transactWithOriginals<Result>(table: Table, work: () => Result): Result {
  const isCovered = (original: Original): boolean => original.branch.journal === table.journal;
  const earlier = latest.filter((original) => original.isSmall && isCovered(original));
  const restorers = earlier.map((original) => original.snapshot());
  const added = new Set<Original>();
  made.push(added);
  try {
    return table.transaction(() => {
      const result = work();
      saveChanges([...earlier, ...added].filter(isCovered));
      return result;
    });
  } catch (error) {
    earlier.forEach((original, index) => isKept(original) && restorers[index]());
    throw error;
  } finally {
    made.pop();
  }
}

/** Where a value is being stored, and how. */
export interface Destination {
  /** The container; for a key of the hash, the table. */
  readonly site: object | undefined;
  readonly key: PropertyKey;
  readonly lookup: Lookup;
  /** The branch that is there now. */
  readonly occupant: Branch | undefined;
}

/** A loop that fills many places from one object looks at each of them, and they are alike in container or in key. */
function isTemplate({ branch, site, key }: Original, to: Destination): boolean {
  const isElsewhere = !!branch.row && !branch.isWithin(to.occupant);
  return isElsewhere && to.lookup !== 'none' && (site === to.site || key === to.key);
}

/** Brings up to date all that `value` refers to, before it is copied or stored. */
export function catchUpWithin(value: unknown, to?: Destination, seen?: Set<object>): void {
  if (!kept.size || !isObject(value) || seen?.has(value)) return;
  const branch = branchBehind(value)?.current ?? branchOfData(value);
  const original = kept.get(value);
  if (original && to && isTemplate(original, to)) {
    // What has changed in it since was meant for the new place.
    templates.add(value);
    forget(original);
  } else {
    (original ?? branch?.original)?.catchUp();
  }
  const container = branch?.data ?? value;
  if (!isContainer(container)) return;
  (seen ??= new Set()).add(value);
  for (const key of keysOf(container)) {
    if (isObject(container[key])) catchUpWithin(container[key], to && { ...to, site: undefined, key }, seen);
  }
}

/** An original that writes to the database have left behind is stored as it looks, like any other object. */
function branchIfAlike(value: object): Branch | undefined {
  const branch = branchOfOriginal(value);
  return branch && isEqual(value, branch.data) ? branch : undefined;
}

/** Gets `values` ready to be stored, and returns how to take them in. */
export function intakeFor(values: unknown[], to: Destination): Intake {
  if (kept.size > KEPT_IN_RUN + KEPT_AFTER_RUN) keepLatest(KEPT_IN_RUN);
  values.forEach((value) => catchUpWithin(value, to));
  function keeps(value: object): boolean {
    const original = kept.get(value);
    // Defaults that are stored anew, after their key was deleted or reset.
    if (original && !original.branch.row) forget(original);
    return removed.delete(value) || to.lookup === 'missed';
  }
  return { branchFor: branchIfAlike, keeps, keep };
}
