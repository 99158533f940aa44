import { TieError } from '@perltie/tie-hash';
import type { Settings } from '../options.js';
import { quoted, type Sqlite } from './sqlite.js';

// Version 1 of the file format. Files in use depend on each of these three to the letter.
const APPLICATION_ID = 0x50546965; // "PTie"
const VERSION = 1;
const COLUMNS = "(key TEXT PRIMARY KEY NOT NULL CHECK (typeof(key) = 'text'), value TEXT NOT NULL)";

interface Entry {
  name: string;
  type: string;
  sql: string | null;
}

function checkFile(db: Sqlite, path: string): void {
  const ask = (sql: string): unknown => db.prepare(sql).pluck().get();
  const application = ask('PRAGMA application_id');
  const version = ask('PRAGMA user_version') as number;
  if (application === APPLICATION_ID && version > VERSION) {
    const advice = `this release of @perltie/tie-db-file reads version ${VERSION}`;
    throw new TieError('NEWER_FORMAT', `${path} is in the newer format version ${version}; ${advice}`);
  }
  const isOurs = application === APPLICATION_ID && version === VERSION;
  const isBlank = !application && !version && !ask('SELECT 1 FROM sqlite_schema');
  if (!(isOurs || isBlank) || ask('PRAGMA encoding') !== 'UTF-8') {
    throw new TieError('NOT_A_DATABASE', `${path} is an SQLite file, but not one made by TieDbFile`);
  }
}

/** What the file has under the table's name, as SQLite compares names. */
function findEntry(db: Sqlite, { path, table }: Settings): Entry | undefined {
  // One transaction, so that the file is seen either before or after another process has set it up.
  db.exec('SAVEPOINT survey');
  try {
    checkFile(db, path);
    const query = "SELECT name, type, sql FROM sqlite_schema WHERE name = ? COLLATE NOCASE AND type <> 'trigger'";
    return db.prepare(query).get(table) as Entry | undefined;
  } finally {
    if (db.inTransaction) db.exec('RELEASE survey');
  }
}

/** Whether the table is there. Throws if the file, or what it has under that name, is not for us to use. */
export function hasTable(db: Sqlite, settings: Settings): boolean {
  const entry = findEntry(db, settings);
  if (!entry) return false;
  const { path, table } = settings;
  const { name, type, sql } = entry;
  if (name !== table) {
    const clash = `SQLite cannot tell ${quoted(table)} from it`;
    throw new TieError('BAD_TABLE', `${path} has the ${type} ${quoted(name)}, and ${clash}: they differ only in case`);
  }
  if (type !== 'table' || !sql?.endsWith(COLUMNS)) {
    throw new TieError('BAD_TABLE', `The ${type} ${quoted(name)} in ${path} was not made by TieDbFile`);
  }
  return true;
}

/** Makes sure of the table. The write lock is taken only if it is missing. */
export function provideTable(db: Sqlite, settings: Settings): void {
  if (hasTable(db, settings)) return;
  const { path, table, readOnly } = settings;
  if (readOnly) throw new TieError('NOT_FOUND', `${path} has no table ${quoted(table)}, and readOnly creates none`);
  const alone = !db.inTransaction;
  if (alone) db.exec('BEGIN IMMEDIATE');
  try {
    // Another process may have got there while this one waited for the lock.
    if (!hasTable(db, settings)) {
      db.exec(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${VERSION}`);
      db.prepare(`CREATE TABLE ${quoted(table)} ${COLUMNS}`).run();
    }
    if (alone) db.exec('COMMIT');
  } finally {
    if (alone && db.inTransaction) db.exec('ROLLBACK');
  }
}
