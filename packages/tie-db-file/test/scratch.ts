import { spawn } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { TieDbFile, tie, untie } from '@perltie/tie-db-file';
import Database from 'better-sqlite3';
import { expect, onTestFinished } from 'vitest';
import { scratch } from '../../../test/support/scratch.js';

/** A path in a folder of its own, which goes when the test ends. */
export const newPath = (name = 'data.db') => join(scratch(), name);

/** Ties a file until the test ends. */
export function open(path = newPath(), options?) {
  const db = tie(TieDbFile, path, options);
  onTestFinished(() => untie(db));
  return db;
}

/** A new file with the given contents, and a tie to it. */
export function filled(contents, options?) {
  const path = newPath();
  return { path, db: Object.assign(open(path, options), contents) };
}

/** Another SQLite client. */
export function client(path) {
  const sqlite = new Database(path);
  onTestFinished(() => void sqlite.close());
  return sqlite;
}

export function runSql(path, sql) {
  new Database(path).exec(sql).close();
}

/** What has been committed, read without the package. */
export function onDisk(path) {
  const sqlite = new Database(path);
  const rows = sqlite.prepare('SELECT key, value FROM hash').raw().all();
  sqlite.close();
  return Object.fromEntries(rows.map(([key, value]) => [key, JSON.parse(value)]));
}

/** The names and bytes of the files in the folder of `path`. */
export const folderOf = (path) =>
  Object.fromEntries(readdirSync(dirname(path)).map((name) => [name, readFileSync(join(dirname(path), name), 'hex')]));

export const failure = (code, message: string | RegExp = '') =>
  expect.objectContaining({
    name: 'TieError',
    code,
    message: typeof message === 'string' ? expect.stringContaining(message) : expect.stringMatching(message),
  });

/** Runs `program` in a new process, with the built package and `path` in scope. `codeOf` names what a call throws. */
export function start(path, program, { flags = [], launcher = [] } = {}) {
  const source = `
    import fs from 'node:fs';
    import { TieDbFile, each, tie, tied, untie } from '@perltie/tie-db-file';
    const path = process.argv[1];
    const say = (value) => fs.writeSync(1, JSON.stringify(value) + '\\n');
    function codeOf(attempt) {
      try { attempt(); return 'none'; } catch (error) { return error.code ?? error.name; }
    }
    ${program}`;
  const [command, ...args] = [...launcher, process.execPath, ...flags, '--input-type=module', '-e', source, path];
  const child = spawn(command, args, { cwd: import.meta.dirname });
  onTestFinished(() => void child.kill('SIGKILL'));
  let [output, errors] = ['', ''];
  child.stdout.on('data', (chunk) => (output += chunk));
  child.stderr.on('data', (chunk) => (errors += chunk));
  const said = new Promise((resolve, reject) =>
    child.on('close', (status, signal) => {
      if (status || (signal && signal !== 'SIGKILL')) reject(new Error(errors));
      else
        resolve(
          output
            .split('\n')
            .slice(0, -1)
            .map((line) => JSON.parse(line)),
        );
    }),
  );
  const spoke = Promise.race([new Promise((resolve) => child.stdout.once('data', resolve)), said]);
  spoke.catch(() => {});
  return { child, said, spoke };
}

/** Counts the updates that reach the file. */
export function countWrites(path) {
  const sqlite = client(path);
  sqlite.exec('CREATE TABLE log (n); CREATE TRIGGER tally AFTER UPDATE ON hash BEGIN INSERT INTO log VALUES (1); END');
  return () => sqlite.prepare('SELECT count(*) FROM log').pluck().get();
}
