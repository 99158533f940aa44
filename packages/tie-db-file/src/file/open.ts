import { accessSync, constants, existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { TieError } from '@perltie/tie-hash';
import { IN_MEMORY, type Settings } from '../options.js';
import { openSqlite } from './driver.js';
import { codeOf } from './errors.js';
import { hasTable, provideTable } from './schema.js';
import type { Sqlite } from './sqlite.js';

// A file that SQLite may have open is never opened with fs: on POSIX, closing it would drop this process's locks.

export interface Opened {
  readonly db: Sqlite;
  /** For an image in memory: whether the file has changed since it was taken. */
  readonly isOutdated?: () => boolean;
}

const SMALLEST_PAGE = 512;

/** Twice the size at which SQLite starts its log afresh, so only a large write or a slow reader leaves a longer one. */
export const LONGEST_LOG: number = 8 * 2 ** 20;

function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** Whether a connection has the file open, or died with it open. */
export const hasJournal = (file: string): boolean => existsSync(`${file}-wal`) || existsSync(`${file}-journal`);

/** The real path of the file, beside which SQLite keeps its journal, or `undefined` if it is yet to be created. */
function locate({ path, readOnly }: Settings): string | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) {
    if (!existsSync(dirname(path))) throw new TieError('NOT_FOUND', `Cannot open ${path}: its folder does not exist`);
    if (readOnly) throw new TieError('NOT_FOUND', `${path} does not exist, and readOnly creates no file`);
    return undefined;
  }
  if (!stats.isFile()) throw new TieError('NOT_A_DATABASE', `${path} is not a file`);
  // SQLite takes a file of one byte for an empty one, and would overwrite it.
  if (stats.size && stats.size < SMALLEST_PAGE) {
    throw new TieError('NOT_A_DATABASE', `${path} is not an SQLite database`);
  }
  return realpathSync(path);
}

function prepared(db: Sqlite, prepare: (db: Sqlite) => void): Sqlite {
  try {
    prepare(db);
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}

/** Refuses a file that has a journal without applying it, as a connection that can write would on closing. */
function vet(settings: Settings): void {
  let db: Sqlite | undefined;
  try {
    db = openSqlite(settings.path, { readonly: true, timeout: settings.timeout });
    hasTable(db, settings);
  } catch (error) {
    // Anything else, such as a file that cannot be read before recovery, is for the real connection to meet.
    if (error instanceof TieError || /^SQLITE_(BUSY|NOTADB)$/.test(codeOf(error))) throw error;
  } finally {
    db?.close();
  }
}

/** SQLite does not wait for the lock that this switch needs, so processes that create a file together take turns. */
export function switchToWal(db: Sqlite, { path, timeout }: Settings): void {
  const deadline = performance.now() + timeout;
  for (;;) {
    try {
      // Where SQLite cannot switch, it raises no error, but answers with the old mode.
      const mode = db.prepare('PRAGMA journal_mode = WAL').pluck().get();
      if (mode === 'wal') return;
      throw new TieError('UNSUPPORTED', `SQLite cannot keep a log beside ${path}: use a local disk`);
    } catch (error) {
      if (!codeOf(error).startsWith('SQLITE_BUSY') || performance.now() >= deadline) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1 + Math.random() * 10);
    }
  }
}

function openToWrite(settings: Settings, file: string | undefined): Opened {
  const { path, timeout } = settings;
  if (path !== IN_MEMORY) {
    const barred = (file ? [file, dirname(file)] : [dirname(path)]).find((each) => !isWritable(each));
    if (barred) throw new TieError('READ_ONLY', `Cannot open ${path} without readOnly: ${barred} is not writable`);
    if (file && hasJournal(file)) vet(settings);
  }
  const db = prepared(openSqlite(path, { timeout }), (db) => {
    provideTable(db, settings);
    if (path !== IN_MEMORY) switchToWal(db, settings);
    db.exec(`PRAGMA synchronous = NORMAL; PRAGMA journal_size_limit = ${LONGEST_LOG}`);
  });
  return { db };
}

/** To read a WAL file in place, SQLite must create files beside it, which here it cannot do or cannot clean up. */
function openImage(settings: Settings, file: string): Opened {
  const stamp = (): string => {
    const stats = statSync(file, { bigint: true });
    return `${stats.ino} ${stats.size} ${stats.mtimeNs} ${hasJournal(file)}`;
  };
  const taken = stamp();
  const image = readFileSync(file);
  if (stamp() !== taken || hasJournal(file)) return open(settings);
  // These two bytes of the header say WAL, which a database in memory cannot have.
  if (image[18] === 2 && image[19] === 2) image.fill(1, 18, 20);
  const db = prepared(openSqlite(image, { readonly: true }), (db) => provideTable(db, settings));
  return { db, isOutdated: () => stamp() !== taken };
}

function openToRead(settings: Settings, file: string): Opened {
  // A read-only connection leaves a journal as it found it, but also leaves behind one that it had to create.
  const readonly = hasJournal(file);
  if (!readonly && !(isWritable(file) && isWritable(dirname(file)))) return openImage(settings, file);
  const db = prepared(openSqlite(settings.path, { readonly, fileMustExist: true, timeout: settings.timeout }), (db) => {
    db.exec('PRAGMA query_only = ON');
    provideTable(db, settings);
  });
  return { db };
}

/** Opens the file with the table ready for use, or throws and leaves it as it was. */
export function open(settings: Settings): Opened {
  const file = settings.path === IN_MEMORY ? undefined : locate(settings);
  return settings.readOnly ? openToRead(settings, file!) : openToWrite(settings, file);
}
