import { TieError } from '@perltie/tie-hash';
import type { Deferred } from '../file/journal.js';
import { isSameStored, type Stored } from '../file/sqlite.js';
import type { Container } from '../values/containers.js';
import type { Moves } from './edit.js';
import { Reference } from './reference.js';
import type { Store } from './store.js';

/** The decoded value of one key, shared by all the references into it. */
export class Row implements Deferred {
  readonly store: Store;
  readonly key: string;
  readonly root: Reference;
  /** What the file held when this was last read or written. A write succeeds only if it still does. */
  stored: Stored;
  /** Copies that may yet turn out to be moves. */
  moves: Moves | undefined;
  /** The caller's own objects, assigned to parts that had been taken out of the file. */
  guests: WeakSet<object> | undefined;
  /** Since the last write to the file: the objects whose key order a rollback can already restore. */
  orderKept: Set<Reference> | undefined;
  #unsaved = false;
  #expired = false;

  constructor(store: Store, key: string, stored: Stored, data: Container) {
    this.store = store;
    this.key = key;
    this.stored = stored;
    this.root = new Reference(this, undefined, data);
  }

  /** Once a transaction has written the row it holds the lock, so further changes cannot conflict, and can wait. */
  get isDeferring(): boolean {
    const { deferred } = this.store.table.journal;
    return deferred.size > 0 && deferred.has(this);
  }

  checkWritable(): void {
    this.store.table.checkWritable();
    if (this.#expired) throw this.conflict();
  }

  /** Saves a change to the data. `canWait` says that it is sure to encode. */
  save(canWait: boolean): void {
    if (canWait) {
      this.#unsaved = true;
      return;
    }
    this.#write();
    const { journal } = this.store.table;
    if (journal.transaction) journal.deferred.add(this);
  }

  flush(): void {
    if (this.#unsaved) this.#write();
    this.orderKept = undefined;
  }

  /** Notes that the file now holds the data, as `stored`. */
  saved(stored: Stored): void {
    const before = this.stored;
    this.store.table.journal.onRollback(() => {
      this.stored = before;
      this.#unsaved = false;
      this.orderKept = undefined;
    });
    this.stored = stored;
    this.#unsaved = false;
    this.orderKept = undefined;
  }

  /** The key was replaced or deleted: references live on as plain values. */
  detach(): void {
    const { rows, table } = this.store;
    rows.delete(this.key);
    table.journal.deferred.delete(this);
    this.root.state = 'removed';
    this.root.removedIn = table.journal.transaction;
    if (!table.journal.transaction) return;
    table.journal.onRollback(() => {
      this.root.state = 'placed';
      if (this.#expired) return;
      rows.get(this.key)?.expire();
      rows.set(this.key, this, 0);
    });
    table.journal.afterRollback(() => this.verify());
  }

  /** The file holds something else by now. That is final: where each reference's value went cannot be known. */
  expire(): void {
    const { rows, table } = this.store;
    if (rows.get(this.key) === this) rows.delete(this.key);
    this.#expired = true;
    if (table.journal.transaction) table.journal.afterRollback(() => this.verify());
  }

  /** If the file holds something else, makes the references show that. */
  verify(): void {
    let current: unknown;
    try {
      const stored = this.store.table.peek(this.key);
      if (!this.#expired && isSameStored(stored, this.stored)) return;
      if (stored !== undefined) current = this.store.decode(this.key, stored);
    } catch {
      // A row that cannot be read has nothing to show, and the error on its way to the caller matters more.
    }
    if (!this.#expired) this.expire();
    this.root.show(current);
  }

  /** Brings the references up to date after a write through one of them has failed and been undone. */
  recover(): void {
    if (!this.#expired) return;
    this.verify();
    this.store.table.journal.afterRollback(() => this.verify());
  }

  conflict(): TieError {
    const what = `${this.store.table.describe(this.key)} has changed since this reference was taken`;
    return new TieError('CONFLICT', `${what}: read the key again, in a transaction if other processes write to it`);
  }

  #write(): void {
    const stored = this.store.format.encodeOwn(this.key, this.root.data);
    if (!this.store.table.replace(this.key, this.stored, stored)) {
      this.expire();
      throw this.conflict();
    }
    this.saved(stored);
  }
}
