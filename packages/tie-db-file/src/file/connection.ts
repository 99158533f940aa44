import { TieError } from '@perltie/tie-hash';
import type { Settings } from '../options.js';
import { explained } from './errors.js';
import { Journal } from './journal.js';
import { identify, open, type Opened } from './open.js';
import { hasTable, provideTable } from './schema.js';
import type { Sqlite, Statement } from './sqlite.js';
import { callSynchronous } from './synchronous.js';

/** Ties that write to one file share a connection; with one each, a transaction would lock the others out for good. */
const writers = new Map<string | undefined, Connection>();

/** An open file and its transactions. Each tie that uses it is known by its settings. */
export class Connection {
  readonly journal: Journal = new Journal();
  #opened: Opened;
  #identity: string | undefined;
  #users = 0;
  #current: Settings;
  #sync: 'normal' | 'wanted' | 'full' = 'normal';
  /** The error with which SQLite ended the running transaction by itself, as it may when the disk is full. */
  #aborted: unknown;
  readonly #commands = new Map<string, Statement>();

  static acquire(settings: Settings): Connection {
    try {
      let connection = settings.readOnly ? undefined : writers.get(identify(settings.path));
      if (connection) connection.#addTable(settings);
      else connection = new Connection(settings);
      if (settings.durable && connection.#sync === 'normal') connection.#sync = 'wanted';
      connection.#users++;
      return connection;
    } catch (error) {
      throw explained(error, settings);
    }
  }

  private constructor(settings: Settings) {
    this.#opened = open(settings);
    this.#current = settings;
    if (!settings.readOnly) this.#identity = identify(settings.path);
    if (this.#identity) writers.set(this.#identity, this);
  }

  release(): void {
    if (--this.#users) return;
    writers.delete(this.#identity);
    this.#opened.db.close();
  }

  /** The database, made ready for the tie that has these settings. */
  enter(settings: Settings): Sqlite {
    if (settings !== this.#current) {
      // Each tie has references of its own, and learns of another's changes from the rows alone.
      this.journal.flush();
      if (settings.timeout !== this.#current.timeout) this.#opened.db.exec(`PRAGMA busy_timeout = ${settings.timeout}`);
      this.#current = settings;
    }
    // SQLite changes this setting only between transactions.
    if (this.#sync === 'wanted' && !this.journal.transaction) {
      this.#opened.db.exec('PRAGMA synchronous = FULL; PRAGMA fullfsync = ON');
      this.#sync = 'full';
    }
    if (this.#opened.isOutdated && !this.journal.transaction && this.#opened.isOutdated()) {
      const outdated = this.#opened.db;
      this.#opened = open(settings);
      this.#commands.clear();
      outdated.close();
    }
    return this.#opened.db;
  }

  /** Takes note of a failed statement, and returns the error to throw. */
  failure(error: unknown, settings: Settings): unknown {
    const clear = explained(error, settings);
    if (this.journal.transaction && !this.#opened.db.inTransaction) this.#aborted ??= clear;
    return clear;
  }

  /** Stops a function that caught such an error from saving the rest of its writes one by one. */
  checkNotAborted(): void {
    if (!this.#aborted) return;
    const message = `The transaction on ${this.#current.path} was rolled back by an earlier error`;
    throw new TieError('ROLLED_BACK', message, { cause: this.#aborted });
  }

  transaction<Result>(settings: Settings, work: () => Result): Result {
    const { journal } = this;
    const nested = journal.transaction !== 0;
    // IMMEDIATE waits for the write lock now; taken after a read, the lock could be refused with no wait.
    this.#command(settings, nested ? 'SAVEPOINT nested' : settings.readOnly ? 'BEGIN' : 'BEGIN IMMEDIATE');
    journal.begin();
    // `work` may untie the hash; the file then closes when the transaction is over.
    this.#users++;
    try {
      const result = callSynchronous(work);
      this.#command(settings, nested ? 'RELEASE nested' : 'COMMIT');
      journal.commit();
      return result;
    } catch (error) {
      this.#rollBack(settings, nested);
      throw error;
    } finally {
      if (!nested) this.#aborted = undefined;
      this.release();
    }
  }

  #command(settings: Settings, sql: string): void {
    this.checkNotAborted();
    try {
      const db = this.enter(settings);
      this.journal.flush();
      if (!this.#commands.has(sql)) this.#commands.set(sql, db.prepare(sql));
      this.#commands.get(sql)!.run();
    } catch (error) {
      throw this.failure(error, settings);
    }
  }

  #rollBack(settings: Settings, nested: boolean): void {
    const { db } = this.#opened;
    try {
      if (db.inTransaction) db.exec(nested ? 'ROLLBACK TO nested; RELEASE nested' : 'ROLLBACK');
    } catch (error) {
      throw this.failure(error, settings);
    } finally {
      this.journal.rollBack();
    }
  }

  #addTable(settings: Settings): void {
    const db = this.enter(settings);
    if (hasTable(db, settings)) return;
    provideTable(db, settings);
    // The tie outlives a rollback that takes its new table away.
    this.journal.afterRollback(() => {
      try {
        provideTable(db, settings);
      } catch {
        // The cause of the rollback is the error to report; the tie's next use reports the missing table.
      }
    });
  }
}
