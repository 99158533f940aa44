import { TieError } from '@perltie/tie-hash';
import type { Settings } from '../options.js';
import { quoted, type Sqlite } from './sqlite.js';

// Version 1 of the file format. Files in use depend on each of these three to the letter.
const APPLICATION_ID = 0x50546965; // "PTie"
const VERSION = 1;
const COLUMNS = "(key TEXT PRIMARY KEY NOT NULL CHECK (typeof(key) = 'text'), value TEXT NOT NULL)";

interface Survey {
  application: number;
  version: number;
  encoding: string;
  objects: number;
  name: string | null;
  type: string | null;
  sql: string | null;
}

// One statement, so that it sees the file either before or after another process has set it up.
const SURVEY = `
  SELECT application_id AS application, user_version AS version, encoding, name, type, sql,
    (SELECT count(*) FROM sqlite_schema) AS objects
  FROM pragma_application_id, pragma_user_version, pragma_encoding
  LEFT JOIN sqlite_schema ON name = ? COLLATE NOCASE AND type <> 'trigger'`;

/** Whether the table is there. Throws if the file, or what it has under that name, is not for us to use. */
export function hasTable(db: Sqlite, { path, table }: Settings): boolean {
  const { application, version, encoding, objects, name, type, sql } = db.prepare(SURVEY).get(table) as Survey;
  const isBlank = !application && !version && !objects;
  if (encoding !== 'UTF-8' || !(isBlank || (application === APPLICATION_ID && version >= 1))) {
    throw new TieError('NOT_A_DATABASE', `${path} is an SQLite file, but not one made by TieDbFile`);
  }
  if (version > VERSION) {
    const advice = `this release of @perltie/tie-db-file reads version ${VERSION}`;
    throw new TieError('NEWER_FORMAT', `${path} is in the newer format version ${version}; ${advice}`);
  }
  if (name === null) return false;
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
