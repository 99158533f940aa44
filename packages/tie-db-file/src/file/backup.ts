import { randomUUID } from 'node:crypto';
import { closeSync, existsSync, fsyncSync, openSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { TieError } from '@perltie/tie-hash';
import { IN_MEMORY, type Settings } from '../options.js';
import { openSqlite } from './driver.js';
import { codeOf } from './errors.js';
import { hasJournal, switchToWal } from './open.js';
import type { Sqlite } from './sqlite.js';
import { identify } from './whereabouts.js';

function checkTarget(target: string, source: string): void {
  const refusal = (code: string, why: string): TieError => new TieError(code, `Cannot back up to ${target}: ${why}`);
  if (!existsSync(dirname(target))) throw refusal('NOT_FOUND', 'its folder does not exist');
  if (existsSync(target) && !statSync(target).isFile()) throw refusal('BAD_OPTION', 'it is not a file');
  if (existsSync(target) && identify(target) === identify(source)) throw refusal('BAD_OPTION', 'it is the database');
  // SQLite would apply that journal to the new file, and damage it.
  if (hasJournal(target)) throw refusal('LOCKED', 'a database there is open, or has left a -wal or -journal file');
}

function copyInto(db: Sqlite, file: string, source: Settings): void {
  const { readOnly } = source;
  // SQLite counts the writing of the copy as a write.
  if (readOnly) db.exec('PRAGMA query_only = OFF');
  try {
    db.prepare('VACUUM INTO ?').run(file);
  } finally {
    if (readOnly) db.exec('PRAGMA query_only = ON');
  }
  const copy = openSqlite(file, {});
  try {
    switchToWal(copy, { ...source, path: file });
  } finally {
    copy.close();
  }
}

/** Makes a rename survive a power cut. */
function syncFolder(folder: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(folder, 'r');
    fsyncSync(descriptor);
  } catch (error) {
    // Windows and some file systems cannot do it, nor can a user who may only write to the folder.
    if (!/^(EACCES|EPERM|EISDIR|EINVAL|ENOTSUP)$/.test(codeOf(error))) throw error;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Writes a whole copy of the database to `path`. What was there is replaced in one step, or not at all. */
export function backUp(db: Sqlite, source: Settings, path: string): void {
  const target = existsSync(path) ? realpathSync(path) : path;
  checkTarget(target, source.path);
  // The copy is as private as the file that it replaces, or else as the database.
  const model = [target, source.path].find((file) => file !== IN_MEMORY && existsSync(file));
  const temporary = join(dirname(target), `.${randomUUID()}.tmp`);
  const descriptor = openSync(temporary, 'wx', model ? statSync(model).mode | 0o600 : 0o644);
  try {
    try {
      copyInto(db, temporary, source);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, target);
    syncFolder(dirname(target));
  } finally {
    rmSync(temporary, { force: true });
  }
}
