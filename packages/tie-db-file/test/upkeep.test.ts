import assert from 'node:assert';
import { chmodSync, copyFileSync, mkdirSync, renameSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { clear, tied, untie } from '@perltie/tie-db-file';
import Database from 'better-sqlite3';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { client, failure, filled, folderOf, newPath, onDisk, open, start } from './scratch.js';

const namesBeside = (path) => Object.keys(folderOf(path));

/** What a copy of the file holds, without its log. */
function inCopyOf(path) {
  const copy = newPath();
  copyFileSync(path, copy);
  return onDisk(copy);
}

describe('a process that ends without untie', () => {
  const run = (path, program) => start(path, `const db = tie(TieDbFile, path); db.a = 1; ${program}`).said;

  test.each([
    'process.exit()',
    'throw new Error("boom")',
    'Promise.reject(new Error("boom"))',
    'tied(db).transaction(() => { db.b = 2; process.exit(); })',
  ])('leaves one whole file after %s', async (ending) => {
    const path = newPath();
    await run(path, ending).catch((error) => expect(error.message).toContain('boom'));
    expect([namesBeside(path), inCopyOf(path)]).toEqual([['data.db'], { a: 1 }]);
  });

  test.each(['', 'await 0;'])("keeps the writes of the program's own exit listener %s", async (pause) => {
    const path = newPath();
    await run(
      path,
      `process.on('exit', () => { db.a++; tied(db).transaction(() => db.a++); }); ${pause} process.exit()`,
    );
    expect(inCopyOf(path)).toEqual({ a: 3 });
  });

  test('leaves a whole file while a reader has it open too', async () => {
    const path = newPath();
    await run(path, 'tie(TieDbFile, path, { readOnly: true }).a; process.exit()');
    expect(inCopyOf(path)).toEqual({ a: 1 });
  });

  test('ends although two copies of the package each want the last exit listener', async () => {
    const path = newPath();
    const other = `(await import('../dist/cjs/index.js')).default`;
    await run(
      path,
      `const { TieDbFile: Other } = ${other}; tie(Other, path + '.2').b = 2; await new Promise(setImmediate);`,
    );
    expect([inCopyOf(path), inCopyOf(`${path}.2`)]).toEqual([{ a: 1 }, { b: 2 }]);
  });

  test('has one exit listener however many files it ties, and none after untie', async () => {
    const program = `
      const count = () => process.listenerCount('exit');
      const before = count();
      const all = Array.from({ length: 20 }, (_, n) => tie(TieDbFile, path + n));
      say(count() - before);
      all.forEach(untie);
      say(count() - before);`;
    expect(await start(newPath(), program).said).toEqual([1, 0]);
  });
});

describe.skipIf(process.platform === 'win32')('a file that is open', () => {
  test.each([true, false])('keeps its writes when it is renamed (written to afterwards: %s)', (writes) => {
    const { db, path } = filled({ a: 1 });
    renameSync(path, `${path}.moved`);
    if (writes) db.a++;
    if (writes) expect(inCopyOf(`${path}.moved`)).toEqual({ a: 2 });
    untie(db);
    expect([namesBeside(path), onDisk(`${path}.moved`)]).toEqual([['data.db.moved'], { a: writes ? 2 : 1 }]);
  });

  test('can be renamed, and a new one tied under its name', () => {
    const { db, path } = filled({ a: 1 });
    renameSync(path, `${path}.1`);
    const next = Object.assign(open(path), { b: 1 });
    db.a++;
    untie(db);
    next.b++;
    expect([onDisk(`${path}.1`), onDisk(path)]).toEqual([{ a: 2 }, { b: 2 }]);
  });

  test('refuses writes once it is deleted, and can still be backed up', () => {
    const { db, path } = filled({ list: [1] });
    rmSync(path);
    const writes = [
      () => (db.a = 1),
      () => db.list.pop(),
      () => clear(db),
      () => tied(db).transaction(() => (db.a = 1)),
    ];
    for (const write of writes) expect(write).toThrow(failure('NOT_FOUND', 'deleted'));
    const rescue = newPath();
    tied(db).backup(rescue);
    expect(onDisk(rescue)).toEqual({ list: [1] });
  });

  test('can be deleted after its last write', () => {
    const { db, path } = filled({ a: 1 });
    rmSync(path);
    untie(db);
    expect(namesBeside(path)).toEqual([]);
  });

  test('reports at untie that it was replaced, and leaves the replacement sound', () => {
    const { db, path } = filled({ a: 1 });
    tied(db).backup(`${path}.old`);
    renameSync(`${path}.old`, path);
    db.b = 2;
    expect(() => untie(db)).toThrow(failure('NOT_FOUND', 'replaced'));
    expect(onDisk(path)).toEqual({ a: 1 });
  });
});

describe('backup', () => {
  test.each([false, true])('copies every table into one file of the same format (readOnly: %s)', (readOnly) => {
    const { path } = filled({ a: [1] });
    open(path, { table: 'other' }).b = 2;
    const copy = newPath("it's ?.db");
    const db = open(path, { readOnly });
    tied(db).backup(pathToFileURL(copy));
    expect(namesBeside(copy)).toEqual(["it's ?.db"]);
    expect(client(copy).pragma('journal_mode', { simple: true })).toBe('wal');
    expect([{ ...open(copy) }, { ...open(copy, { table: 'other' }) }]).toEqual([{ a: [1] }, { b: 2 }]);
  });

  test('saves a database that has no file', () => {
    const copy = newPath();
    tied(Object.assign(open(':memory:'), { a: 1 })).backup(copy);
    expect(onDisk(copy)).toEqual({ a: 1 });
  });

  test.skipIf(process.platform === 'win32')('replaces an older one, through a link, and keeps the data private', () => {
    const { db, path } = filled({ a: 1 });
    chmodSync(path, 0o600);
    const copy = newPath();
    tied(db).backup(copy);
    symlinkSync(copy, `${copy}.link`);
    db.a = 2;
    tied(db).backup(`${copy}.link`);
    expect([onDisk(copy), statSync(copy).mode & 0o777]).toEqual([{ a: 2 }, 0o600]);
  });

  test.skipIf(process.platform === 'win32')('syncs the copy, and then the folder that names it', async () => {
    const program = `
      const { fsyncSync } = fs;
      fs.fsyncSync = (file) => (say([fs.fstatSync(file).isDirectory(), fs.existsSync(path + '.copy')]), fsyncSync(file));
      (await import('node:module')).syncBuiltinESMExports();
      tied(tie(TieDbFile, path)).backup(path + '.copy');`;
    expect(await start(newPath(), program).said).toEqual([
      [false, false],
      [true, true],
    ]);
  });

  test('refuses a place where it would do harm, and leaves nothing behind', () => {
    const { db, path } = filled({ a: 1 });
    const other = filled({ b: 2 });
    const folder = dirname(newPath());
    mkdirSync(join(folder, 'sub'));
    writeFileSync(join(folder, 'crashed.db-wal'), 'log');
    for (const [target, code, says] of [
      [path, 'BAD_OPTION', 'is the database'],
      [':memory:', 'BAD_OPTION', 'name a file'],
      [undefined, 'BAD_OPTION', 'path'],
      [join(folder, 'sub'), 'BAD_OPTION', 'not a file'],
      [join(folder, 'no', 'a.db'), 'NOT_FOUND', 'folder'],
      [join(folder, 'crashed.db'), 'LOCKED', '-wal'],
      [other.path, 'LOCKED', 'is open'],
    ]) {
      expect(() => tied(db).backup(target)).toThrow(failure(code, says));
    }
    expect(() => tied(db).transaction(() => tied(db).backup(newPath()))).toThrow(failure('IN_TRANSACTION'));
    expect([onDisk(path), onDisk(other.path)]).toEqual([{ a: 1 }, { b: 2 }]);
  });

  test('is steady, and costs no write, while another process writes', async () => {
    const { db, path } = filled({ up: 0, down: 0, own: 0 }, { timeout: 60_000 });
    const { spoke, said } = start(
      path,
      `const db = tie(TieDbFile, path, { timeout: 60_000 });
      say('go');
      for (let n = 0; n < 1500; n++) tied(db).transaction(() => { db.up++; db.down--; });`,
    );
    await spoke;
    const copy = newPath();
    for (let n = 0; n < 20; n++) {
      db.own++;
      tied(db).backup(copy);
      const { up, down } = onDisk(copy);
      assert.equal(up + down, 0);
    }
    await said;
    expect(onDisk(path)).toEqual({ up: 1500, down: -1500, own: 20 });
  });
});

describe('compact', () => {
  test('gives back the space of deleted rows, and references go on working', () => {
    const { db, path } = filled({ list: [1], big: 'x'.repeat(6_000_000) });
    const { list } = db;
    delete db.big;
    const size = () => statSync(path).size + statSync(`${path}-wal`).size;
    expect(size()).toBeGreaterThan(6_000_000);
    tied(db).compact();
    expect(size()).toBeLessThan(20_000);
    list.push(2);
    expect({ ...open(path, { readOnly: true }) }).toEqual({ list: [1, 2] });
  });

  test('is refused in a transaction, with readOnly, and while another connection writes', () => {
    const { db, path } = filled({ a: 1 }, { timeout: 5 });
    expect(() => tied(db).transaction(() => tied(db).compact())).toThrow(failure('IN_TRANSACTION'));
    expect(() => tied(open(path, { readOnly: true })).compact()).toThrow(failure('READ_ONLY'));
    client(path).exec('BEGIN IMMEDIATE');
    expect(() => tied(db).compact()).toThrow(failure('LOCKED'));
  });
});

describe('the log', () => {
  const logSize = (path) => statSync(`${path}-wal`).size;

  test('is short again after a large transaction', () => {
    const { db, path } = filled({});
    tied(db).transaction(() => [...'abcdefghijkl'].forEach((key) => (db[key] = key.repeat(1_000_000))));
    expect([logSize(path), inCopyOf(path).l.length]).toEqual([0, 1_000_000]);
  });

  test('is cut back by the write that follows a large one', () => {
    const { db, path } = filled({ large: 'x'.repeat(12_000_000) });
    db.small = 1;
    expect(logSize(path)).toBeLessThan(9_000_000);
  });

  test('must be granted by SQLite', () => {
    const { prepare } = Database.prototype;
    const refusing = vi.spyOn(Database.prototype, 'prepare').mockImplementation(function (sql) {
      return prepare.call(this, sql.replace('journal_mode = WAL', 'journal_mode'));
    });
    onTestFinished(() => refusing.mockRestore());
    expect(() => open()).toThrow(failure('UNSUPPORTED', 'local disk'));
  });
});

describe('readOnly ties that are never untied', () => {
  test.skipIf(process.platform !== 'linux')('take no more descriptors than one does', async () => {
    const program = `
      const db = tie(TieDbFile, path);
      const ties = [];
      function request(n) {
        db.n = n;
        ties.push(tie(TieDbFile, path, { readOnly: true }));
        return [ties.at(-1).n - n, fs.readdirSync('/dev/fd').length].join();
      }
      say(new Set(Array.from({ length: 200 }, (_, n) => request(n))).size);`;
    expect(await start(newPath(), program).said).toEqual([1]);
  });

  test('outlive each other, and do not keep a later one from a new file', () => {
    const { db, path } = filled({ a: 1 });
    const [one, other] = [open(path, { readOnly: true }), open(path, { readOnly: true })];
    untie(one);
    untie(db);
    expect(other.a).toBe(1);
    expect(() => open(path, { readOnly: true, table: 'none' })).toThrow(failure('NOT_FOUND'));
    for (const suffix of ['', '-wal', '-shm']) rmSync(path + suffix, { force: true });
    open(path).a = 2;
    expect(open(path, { readOnly: true }).a).toBe(2);
  });
});
