import { TieError } from '@perltie/tie-hash';
import { reasonOf } from '../file/errors.js';
import { isSameStored, type Stored } from '../file/sqlite.js';
import type { Table } from '../file/table.js';
import { isContainer, isObject } from '../values/containers.js';
import type { Format } from '../values/format.js';
import { handOut } from '../values/instances.js';
import { Row } from './row.js';
import { WeakCache } from './weak-cache.js';

/** The values of a table. While a reference into a row is in use, reading its key gives that same reference. */
export class Store {
  readonly table: Table;
  readonly format: Format;
  readonly rows: WeakCache<Row> = new WeakCache();

  constructor(table: Table, format: Format) {
    this.table = table;
    this.format = format;
  }

  fetch(key: string): unknown {
    const known = this.rows.get(key);
    if (known?.isDeferring) {
      this.table.checkOpen();
      return known.root.proxy;
    }
    const stored = this.table.get(key);
    if (known && isSameStored(stored, known.stored)) return known.root.proxy;
    known?.expire();
    if (stored === undefined) return undefined;
    const value = this.decode(key, stored);
    if (!isContainer(value)) return isObject(value) ? handOut(value) : value;
    const row = new Row(this, key, stored, value);
    this.rows.set(key, row, stored.length);
    if (this.table.journal.hasWritten) this.#verifyAfterRollback(key);
    return row.root.proxy;
  }

  store(key: string, value: unknown): void {
    this.table.checkWritable();
    const stored = this.format.encode(key, value);
    this.table.set(key, stored);
    const known = this.rows.get(key);
    // Storing a value back under its own key leaves references to it working.
    if (known && known.root.proxy === value) known.saved(stored);
    else known?.detach();
  }

  delete(key: string): unknown {
    this.table.checkWritable();
    const stored = this.table.delete(key);
    const known = this.rows.get(key);
    const isCurrent = known && isSameStored(stored, known.stored);
    known?.detach();
    if (isCurrent) return known.root.proxy;
    try {
      return stored === undefined ? undefined : this.decode(key, stored);
    } catch {
      // Deleting is how one gets rid of a row that cannot be read.
      return undefined;
    }
  }

  clear(): void {
    this.table.checkWritable();
    this.table.clear();
    for (const key of this.rows.keys()) this.rows.get(key)?.detach();
  }

  decode(key: string, stored: Stored): unknown {
    try {
      return this.format.decode(stored);
    } catch (cause) {
      throw new TieError('BAD_ROW', `Cannot decode ${this.table.describe(key)}: ${reasonOf(cause)}`, { cause });
    }
  }

  /** What was read may be the transaction's own write. A method of its own, so that the closure holds no row. */
  #verifyAfterRollback(key: string): void {
    this.table.journal.afterRollback(() => this.rows.get(key)?.verify());
  }
}
