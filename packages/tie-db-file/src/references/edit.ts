import { behind, copy, isObject, keysOf, put, type Container } from '../values/containers.js';
import type { Reference } from './reference.js';

/**
 * Assigning copies, but `a[0] = a[1]` may be the first half of a swap. So while changes keep to one container, each
 * such copy is remembered, and if the original loses its place, it takes over the copy's.
 */
export interface Moves {
  readonly within: Reference;
  /** By the original's data. */
  readonly copies: Map<unknown, { key: PropertyKey; data: unknown }>;
}

/** One change to a container, made of steps that are saved together or undone together. */
export class Edit {
  readonly #target: Reference;
  readonly #undos: (() => void)[] = [];
  #inFile = true;
  /** The transaction whose rollback would undo this change, if any. */
  #undoneBy = 0;
  #canWait: boolean;

  /** Runs `steps` on the data of `target`, and saves the row. If either fails, nothing has changed. */
  static apply<Result>(target: Reference, steps: (edit: Edit) => Result): Result {
    const { row } = target;
    const edit = new Edit(target);
    try {
      if (edit.#inFile) row.checkWritable();
      target.contents();
      if (row.moves?.within !== target) row.moves = undefined;
      const result = steps(edit);
      if (edit.#inFile) row.save(edit.#canWait && row.isDeferring);
      if (edit.#undoneBy) row.store.table.journal.onRollback(() => edit.#undo());
      return result;
    } catch (error) {
      edit.#undo();
      if (edit.#inFile) row.recover();
      throw error;
    }
  }

  private constructor(target: Reference) {
    const { transaction } = target.row.store.table.journal;
    this.#target = target;
    for (let step: Reference | undefined = target; step; step = step.parent) {
      if (step.state !== 'removed') continue;
      this.#inFile = false;
      if (step.removedIn === transaction) this.#undoneBy = transaction;
    }
    if (this.#inFile) this.#undoneBy = transaction;
    this.#canWait = this.#inFile && target.row.isDeferring;
  }

  onUndo(undo: () => void): void {
    this.#undos.push(undo);
  }

  /** Leaves it to the format to say at once whether it can hold the outcome, such as a hole or a symbol key. */
  mayBeRefused(): void {
    this.#canWait = false;
  }

  /** Sets a property of the data. */
  write(key: PropertyKey, part: unknown, data: Container = this.#target.data): void {
    const { length } = data;
    const existed = Object.hasOwn(data, key);
    const before = data[key];
    put(data, key, part);
    this.onUndo(() => {
      if (existed) return put(data, key, before);
      delete data[key];
      if (Array.isArray(data)) data.length = length as number;
    });
  }

  /** Removes a property of the data. */
  erase(key: PropertyKey): void {
    const { data, row } = this.#target;
    // A key that is put back comes last. Listing the keys once for a run of deletions keeps the run linear.
    const isKept = this.#canWait && row.orderKept?.has(this.#target);
    if (!Array.isArray(data) && (this.#inFile || this.#undoneBy) && !isKept) {
      const order = keysOf(data);
      this.onUndo(() => reorder(data, order));
      if (this.#canWait) (row.orderKept ??= new Set()).add(this.#target);
    }
    const before = data[key];
    delete data[key];
    this.onUndo(() => put(data, key, before));
  }

  /** Says that `part` is about to lose its place. `survives` tells which other places the change leaves alone. */
  release(part: unknown, survives: (key: PropertyKey) => boolean): void {
    const target = this.#target;
    const child = target.childFor(part);
    if (!child) return;
    const made = target.row.moves?.copies.get(part);
    target.row.moves?.copies.delete(part);
    if (made && survives(made.key) && target.data[made.key] === made.data && !target.childFor(made.data)) {
      this.write(made.key, part);
    } else {
      this.#setState(child, 'removed');
    }
  }

  /** What to put in the data for a value from the program. `key` is given where a copy may be part of a move. */
  admit(value: unknown, key?: PropertyKey, into: Reference = this.#target): unknown {
    const { row } = into;
    const source = behind<Reference>(value);
    let part = value;
    if (source?.parent === into && source.state === 'removed') {
      part = source.data;
      this.#setState(source, 'placed');
      if (this.#inFile && row.guests) this.#copyGuests(source);
    } else if (isObject(value) && !this.#inFile) {
      (row.guests ??= new WeakSet()).add(value);
    } else if (isObject(value)) {
      const data = (part = copy(value));
      this.onUndo(() => into.childFor(data)?.show(undefined));
      if (source?.parent === into && key !== undefined) {
        (row.moves ??= { within: into, copies: new Map() }).copies.set(source.data, { key, data });
      }
    }
    this.#canWait &&= row.store.format.accepts(part);
    return part;
  }

  /** A value that comes back into the file must share nothing that it was given while outside. */
  #copyGuests(reference: Reference): void {
    const { data, row } = reference;
    for (const key of keysOf(data)) {
      const child = reference.childFor(data[key]);
      if (child) this.#copyGuests(child);
      else if (row.guests!.has(data[key] as object)) this.write(key, this.admit(data[key], undefined, reference), data);
    }
  }

  #setState(child: Reference, state: Reference['state']): void {
    const { state: before, removedIn } = child;
    child.state = state;
    child.removedIn = this.#undoneBy;
    this.onUndo(() => Object.assign(child, { state: before, removedIn }));
  }

  #undo(): void {
    this.#target.row.moves = undefined;
    for (const undo of this.#undos.reverse()) undo();
  }
}

function reorder(data: Container, order: PropertyKey[]): void {
  for (const key of order) {
    const part = data[key];
    delete data[key];
    put(data, key, part);
  }
}
