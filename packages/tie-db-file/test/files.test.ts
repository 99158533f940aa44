import { chmodSync, copyFileSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { clear, tied, untie } from '@perltie/tie-db-file';
import Database from 'better-sqlite3';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { client, failure, filled, folderOf, newPath, onDisk, open, runSql, start } from './scratch.js';

function closed(contents) {
  const { db, path } = filled(contents);
  untie(db);
  return path;
}

describe('format version 1', () => {
  const fixture = join(import.meta.dirname, 'fixtures/version-1.db');
  const layoutOf = (path) =>
    [
      'SELECT * FROM pragma_application_id, pragma_user_version, pragma_journal_mode, pragma_encoding',
      "SELECT sql FROM sqlite_schema WHERE name = 'hash'",
    ].map((sql) => client(path).prepare(sql).raw().get());

  test('a file from the first release is read and written', () => {
    const path = newPath();
    copyFileSync(fixture, path);
    const db = open(path);
    db.ann.tags.push('new');
    expect(Object.entries(db)).toEqual([
      ['', 'empty key'],
      ['__proto__', null],
      ['a\0b', true],
      ['ann', { age: 41, tags: ['staff', 'é', 'new'] }],
      ['numbers', [-0, 1.5, 1e21]],
      ['😀', '\uD800'],
    ]);
    const bytes = open(path, { table: 'Raw "bytes"', codec: { encode: Buffer.from, decode: Buffer.from } });
    expect(bytes.blob).toEqual(Buffer.from([0, 255]));
  });

  test('a new file is laid out as that one is', () => {
    const path = newPath();
    copyFileSync(fixture, path);
    expect(layoutOf(closed({}))).toEqual(layoutOf(path));
    expect(layoutOf(path)[0]).toEqual([0x50546965, 1, 'wal', 'UTF-8']);
  });

  test('an empty file, or an SQLite file with nothing in it, becomes one', () => {
    for (const make of [(path) => writeFileSync(path, ''), (path) => runSql(path, 'VACUUM')]) {
      const path = newPath();
      make(path);
      open(path).a = 1;
      expect(onDisk(path)).toEqual({ a: 1 });
    }
  });
});

describe.each([false, true])('with readOnly %s, the folder is left as it was', (readOnly) => {
  const holding = (contents) => () => {
    const path = newPath();
    writeFileSync(path, contents);
    return path;
  };
  const after = (make, sql) => () => {
    const path = make();
    runSql(path, sql);
    return path;
  };
  const ours = () => closed({ a: 1 });

  test.each([
    ['one byte', holding('\n'), 'NOT_A_DATABASE'],
    ['a little text', holding('{"a":1}'), 'NOT_A_DATABASE'],
    ['much text', holding('text\n'.repeat(5000)), 'NOT_A_DATABASE'],
    ["another program's file", after(newPath, 'CREATE TABLE hash (key, value)'), 'NOT_A_DATABASE'],
    ["another program's WAL file", after(newPath, 'PRAGMA journal_mode = WAL; CREATE TABLE t (a)'), 'NOT_A_DATABASE'],
    ["another program's empty file", after(newPath, 'PRAGMA application_id = 7'), 'NOT_A_DATABASE'],
    ['a newer version', after(ours, 'PRAGMA user_version = 2'), 'NEWER_FORMAT'],
    ['a table of another shape', after(ours, 'ALTER TABLE hash ADD COLUMN extra'), 'BAD_TABLE'],
    ['a view', after(ours, 'DROP TABLE hash; CREATE VIEW hash AS SELECT 1 AS key, 2 AS value'), 'BAD_TABLE'],
    ['a file cut short', () => holding(readFileSync(ours()).subarray(0, 5000))(), 'CORRUPT'],
  ])('on refusing %s', (_name, make, code) => {
    const path = make();
    const before = folderOf(path);
    expect(() => open(path, { readOnly })).toThrow(failure(code, path));
    expect(folderOf(path)).toEqual(before);
  });

  test('on refusing a newer version whose writer crashed', () => {
    const { path: source } = filled({ a: 1 });
    client(source).pragma('user_version = 2');
    const path = newPath();
    for (const suffix of ['', '-wal', '-shm']) copyFileSync(source + suffix, path + suffix);
    const data = () => ({ ...folderOf(path), 'data.db-shm': 'only an index' });
    const before = data();
    expect(() => open(path, { readOnly })).toThrow(failure('NEWER_FORMAT', 'version 2'));
    expect(data()).toEqual(before);
  });

  test('on refusing a missing folder, or a folder in place of the file', () => {
    const path = newPath();
    expect(() => open(join(path, 'a.db'), { readOnly })).toThrow(failure('NOT_FOUND', 'folder does not exist'));
    expect(() => open(dirname(path), { readOnly })).toThrow(failure('NOT_A_DATABASE', 'not a file'));
    expect(folderOf(path)).toEqual({});
  });
});

describe('readOnly', () => {
  test('refuses every write, and leaves no trace', () => {
    const path = closed({ list: [1] });
    const before = folderOf(path);
    const db = open(path, { readOnly: true });
    for (const write of [() => (db.a = 1), () => delete db.list, () => clear(db), () => db.list.push(2)]) {
      expect(write).toThrow(failure('READ_ONLY', path));
    }
    expect({ ...db }).toEqual({ list: [1] });
    untie(db);
    expect(folderOf(path)).toEqual(before);
  });

  test('creates no file and no table', () => {
    expect(() => open(newPath(), { readOnly: true })).toThrow(failure('NOT_FOUND', 'does not exist'));
    expect(() => open(closed({}), { readOnly: true, table: 'other' })).toThrow(failure('NOT_FOUND', 'no table'));
  });

  test('sees a writer that comes later, also through a link', () => {
    const path = closed({ n: 1 });
    symlinkSync(path, `${path}.link`);
    const reader = open(`${path}.link`, { readOnly: true });
    open(path).n++;
    expect(reader.n).toBe(2);
  });
});

describe.skipIf(process.platform === 'win32')('without permission to write', () => {
  // Permissions do not bind root. The first tie loads the native module while it can still be read.
  const unprivileged = `
    untie(tie(TieDbFile, ':memory:'));
    if (process.getuid() === 0) process.setuid(65534);`;

  test.each([
    ['the file', 0o444, 0o777],
    ['the folder', 0o666, 0o555],
  ])('%s, only readOnly opens it', async (_name, fileMode, folderMode) => {
    const path = closed({ a: [1] });
    const before = folderOf(path);
    chmodSync(path, fileMode);
    chmodSync(dirname(path), folderMode);
    const program = `${unprivileged}
      say([codeOf(() => tie(TieDbFile, path)), { ...tie(TieDbFile, path, { readOnly: true }) }]);`;
    const said = await start(path, program).said.finally(() => chmodSync(dirname(path), 0o700));
    expect(said).toEqual([['READ_ONLY', { a: [1] }]]);
    expect(folderOf(path)).toEqual(before);
  });

  test.each([true, false])('a reader sees later writes (writer still open: %s)', async (staysOpen) => {
    const path = closed({ n: 1 });
    chmodSync(dirname(path), 0o555);
    const { child, spoke, said } = start(
      path,
      `${unprivileged}
      const db = tie(TieDbFile, path, { readOnly: true });
      say(db.n);
      process.stdin.once('data', () => say(db.n));`,
    );
    await spoke.finally(() => chmodSync(dirname(path), 0o755));
    const db = open(path);
    db.n = 2;
    if (!staysOpen) untie(db);
    child.stdin.end('go');
    expect(await said).toEqual([1, 2]);
  });
});

test.each([
  [false, 1],
  [true, 2],
])('with durable %s, SQLite writes with synchronous = %i', (durable, level) => {
  const prepare = vi.spyOn(Database.prototype, 'prepare');
  onTestFinished(() => prepare.mockRestore());
  filled({ a: 1 }, { durable });
  expect(prepare.mock.contexts.at(-1).pragma('synchronous', { simple: true })).toBe(level);
});

test('a locked file can be opened and read; a write gives up and loses nothing', () => {
  const path = closed({ list: [1] });
  const locker = client(path).exec('BEGIN IMMEDIATE');
  const db = open(path, { timeout: 5 });
  const { list } = db;
  for (const write of [() => (db.a = 1), () => delete db.list, () => list.pop(), () => tied(db).transaction(() => 1)]) {
    expect(write).toThrow(failure('LOCKED', 'the timeout is 5 ms'));
  }
  locker.exec('COMMIT');
  list.push(2);
  expect(onDisk(path)).toEqual({ list: [1, 2] });
});

test.skipIf(process.platform === 'win32')('a file that cannot grow gives an error and loses nothing', async () => {
  const path = closed({ list: [], big: 'x'.repeat(3_000_000) });
  const limit = ['sh', '-c', 'ulimit -f 400 && exec "$0" "$@"'];
  const program = `
    process.on('SIGXFSZ', () => {});
    const db = tie(TieDbFile, path);
    const { list } = db;
    const text = 'x'.repeat(1_000_000);
    say([codeOf(() => (db.a = text)), codeOf(() => list.push(text))]);
    say(codeOf(() => tied(db).transaction(() => { list.push(0); list.push(text); })));
    say(codeOf(() => tied(db).transaction(() => {
      list.push(0);
      // More than SQLite's cache holds, so it fails before the commit.
      say(codeOf(() => (db.a = text.repeat(30))));
      db.b = 1;
    })));
    let saved = 0;
    say([codeOf(() => { for (;;) { list.push(saved); saved++; } }), codeOf(() => delete db.big)]);
    say([saved, list.length]);`;
  const said = await start(path, program, { launcher: limit }).said;
  const [saved, shown] = said.pop();
  const full = 'DISK_FULL';
  expect(said).toEqual([[full, full], full, full, 'ROLLED_BACK', [full, full]]);
  expect([saved > 0, shown]).toEqual([true, saved]);
  const { list, ...rest } = onDisk(path);
  expect([list, Object.keys(rest)]).toEqual([[...Array(saved).keys()], ['big']]);
});
