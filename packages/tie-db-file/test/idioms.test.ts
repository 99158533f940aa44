import assert from 'node:assert';
import { setImmediate } from 'node:timers/promises';
import { inspect } from 'node:util';
import { deserialize, serialize } from 'node:v8';
import { remove, tied, untie } from '@perltie/tie-db-file';
import _ from 'lodash';
import { describe, expect, test } from 'vitest';
import { failure, filled, newPath, onDisk, open, runSql, start } from './scratch.js';

const items = (...ids) => ids.map((id) => ({ id }));
const contents = () => ({
  l: items(1, 2, 3),
  done: [],
  ann: { n: 1, tags: ['a'] },
  by: {},
  q: { todo: items(4), done: [] },
});
const words = ['ant', 'bee', 'ape', 'bat', 'cow'];

// prettier-ignore
const programs = [
  (db) => (db.list ??= []).push(1),
  (db) => { for (const w of words) (db.by[w[0]] ??= []).push(w); },
  (db) => { for (const w of words) (((db.tree ??= {})[w[0]] ??= {})[w[1]] ||= []).push({ w }); },
  (db) => { for (const w of words) (db.by[w[0]] = db.by[w[0]] || []).push(w); },
  (db) => { for (const w of words) (w[0] in db ? db[w[0]] : (db[w[0]] = [])).push(w); },
  (db) => { for (const w of words) (Object.hasOwn(db.by, w[0]) ? db.by[w[0]] : (db.by[w[0]] = [])).push(w); },
  (db) => { for (const n of [0, 1, 0]) ((db.grid ??= [])[n] ??= []).push(n); },
  (db) => { const u = db.u ?? (db.u = { n: 0 }); u.n++; },
  (db) => { db.u = null; (db.u ??= { n: 0 }).n++; },
  (db) => { const u = (db.u ??= { id: db.ann.n++, tags: [] }); u.tags.push(db.u.id); delete u.id; },
  (db) => { const u = (db.u ??= { n: 0 }); u.n++; db.u.n++; u.n++; return [u.n, db.u.n]; },
  (db) => { const u = (db.u ??= { n: 0 }); db.u.m = 1; u.n++; db.u.k = 2; return u; },
  (db) => { const l = (db.list ??= []); db.list.push(1); l.push(2); db.list.push(3); l.shift(); },
  (db) => { const l = (db.list ??= items(2, 1)); db.list[0].seen = true; l.reverse(); l[0].id++; },
  (db) => { (db.x ??= []).push(...items(1, 2)); const [a, b] = db.x; [db.x[0], db.x[1]] = [b, a]; db.x = db.x.filter((x) => x !== b); },
  (db) => { const u = (db.u ??= { n: 0 }); u.n++; db.last = u; db.done.push(u); },
  (db) => { const u = (db.u ??= { n: 0, tags: [] }); db.u = u; u.n++; db.u = { ...u }; u.tags.push(1); },
  (db) => { (db.by.a ??= []).push(1); db.copy = db.by; return inspect(db.by); },
  (db) => { (db.by.a ??= []).push(1); return inspect(db.by); },
  (db) => words.map((w) => (db[w] ??= { n: 0 })).forEach((each, n) => (each.n = n)),
  async (db) => { const u = (db.u ??= { n: 0 }); await setImmediate(); u.n++; return db.u.n; },
  async (db) => { let u = db.u; if (!u) db.u = u = await setImmediate({ n: 0 }); u.n++; },

  (db) => { const item = db.l[1]; db.l = db.l.filter(({ id }) => id > 1); item.done = true; return db.l[0] === item; },
  async (db) => { const item = db.l[1]; await 0; db.l = db.l.filter(({ id }) => id > 1); await setImmediate(); item.done = true; },
  (db) => { const [item] = db.l; db.l = [{ id: 0 }, ...db.l].toReversed(); item.done = true; },
  (db) => { const [item] = db.l; db.l = _.keyBy(db.l, 'id'); item.done = true; },
  (db) => { const { l } = db; db.l = l.slice(1); l[1].done = true; db.l = l; l.push(4); l[2].done = true; },
  (db) => { const { tags } = db.ann; db.ann = { ...db.ann, n: 2 }; tags.push('x'); },
  (db) => { const [job] = db.q.todo; db.q = { ...db.q, todo: [...db.q.todo, 5] }; job.at = 1; },
  (db) => { const job = db.l.shift(); db.done.push(job); job.at = 1; },
  (db) => { const job = db.q.todo.shift(); db.q.done.push(job); job.at = 1; },
  (db) => { const job = db.l.pop(); (db.failed ??= []).push(job); job.at = 1; },
  (db) => { const job = db.l.pop(); db.done.push({ job }); job.at = 1; },
  (db) => { const [job] = db.l; db.done.push(job); db.l.splice(db.l.indexOf(job), 1); job.at = 1; },
  (db) => { const [job] = db.l; db.done.push(job); const [same] = db.done; db.l.shift(); job.n = 1; same.n++; return inspect(job); },
  (db) => { const { ann } = db; db.anna = ann; delete db.ann; ann.tags.push('x'); return db.anna === ann; },
  (db) => { const { ann, by } = db; [db.ann, db.by] = [db.by, db.ann]; ann.n++; by.x = 1; },
  (db) => { const [job] = db.l; db.now = job; db.l.push(db.l.shift()); db.now = null; job.at = 1; },

  (db) => { const [o, p] = items(7, 7); db.l.push(o, { id: 8 }, p); db.l.splice(db.l.indexOf(o), 1); },
  async (db) => { const [o, p] = items(7, 8); db.l.push(o, p); db.done.push(o, p); await setImmediate(); db.l.splice(db.l.indexOf(o), 1); },
  (db) => { const [o, p] = items(7, 8); db.x = { l: [o, p, o] }; return [db.x.l.indexOf(p), db.x.l.lastIndexOf(o), db.x.l.indexOf(o, 1)]; },
  (db) => { const o = { id: 1 }; for (const each of [o, o, db.l[0], db.l[0]]) if (!db.done.includes(each)) db.done.push(each); },
  (db) => { const o = { id: 1 }; db.l.unshift(o); db.l = db.l.toReversed(); return [db.l.indexOf(o), db.l.indexOf({ id: 1 })]; },
];

describe.each([
  ['JSON', undefined],
  ['a codec', { codec: { encode: JSON.stringify, decode: JSON.parse } }],
])('with %s, the file ends up as a plain object does', (_name, options) => {
  test.each(programs)('%s', async (program) => {
    const plain = contents();
    const { db, path } = filled(contents(), options);
    expect(await program(db)).toEqual(await program(plain));
    expect(onDisk(path)).toEqual(plain);
  });

  test('also in a transaction, whose rollback takes it all back', () => {
    for (const program of programs.filter((each) => !`${each}`.startsWith('async'))) {
      const plain = contents();
      const { db, path } = filled(contents(), options);
      expect(() => tied(db).transaction(() => (program(db), assert.fail('roll back')))).toThrow('roll back');
      expect([{ ...db }, onDisk(path)], `${program}`).toEqual([plain, plain]);
      tied(db).transaction(() => program(db));
      program(plain);
      expect(onDisk(path), `${program}`).toEqual(plain);
    }
  });
});

test('a value moves between tables and files', () => {
  const { db, path } = filled({ todo: items(1, 2), ann: { n: 0 } });
  const other = filled({ done: [] });
  const jobs = [db.todo.shift(), db.todo[0], remove(db, 'ann')];
  other.db.done.push(...jobs);
  db.todo.pop();
  for (const job of jobs) job.at = 1;
  untie(other.db);
  expect(onDisk(other.path).done).toEqual([
    { id: 1, at: 1 },
    { id: 2, at: 1 },
    { n: 0, at: 1 },
  ]);
  expect(onDisk(path)).toEqual({ todo: [] });
});

describe('programs that rely on the copy', () => {
  test.each([
    (db, key, value) => (db[key] = value),
    (db, key, value) => (db[key] ??= value),
    (db, key, value) => key in db || (db[key] = value),
    (db, key, value) => (db[key] ??= { ...value }),
    (db, key, value) => tied(db).transaction(() => (db[key] ??= value)),
  ])('keep one scratch object apart under each key: %s', async (store) => {
    const { db, path } = filled({});
    const scratch = { inner: {} };
    for (const n of [0, 1, 2]) {
      scratch.n = scratch.inner.n = n;
      store(db, n, scratch);
    }
    scratch.n = scratch.inner.n = 9;
    untie(db);
    expect(Object.values(onDisk(path))).toEqual([0, 1, 2].map((n) => ({ n, inner: { n } })));
  });

  test('keep their defaults as they were', () => {
    const { db, path } = filled({ users: { a: {}, b: {} } });
    const defaults = { n: 0, tags: [] };
    const used = (n) => ({ n, tags: [n] });
    const use = (value, n) => value.tags.push((value.n += n));
    db.a ??= defaults;
    use(db.a, 1);
    db.b = defaults;
    use(db.b, 2);
    delete db.a;
    db.a ??= defaults;
    use(db.a, 3);
    for (const user of Object.values(db.users)) use(((user.own ??= defaults), user.own), 4);
    untie(db);
    expect(defaults).toEqual({ n: 0, tags: [] });
    expect(onDisk(path)).toEqual({ a: used(3), b: used(2), users: { a: { own: used(4) }, b: { own: used(4) } } });
  });

  test('keep their snapshots', () => {
    const { db, path } = filled({ doc: { n: 0, tags: [] }, history: [] });
    const { tags } = db.doc;
    for (const n of [1, 2]) {
      db.history.push(db.doc);
      db.doc = { ...db.doc, n };
      expect(db.history.at(-1).n).toBe(n - 1);
      tags.push(n);
    }
    expect(onDisk(path)).toEqual({
      doc: { n: 2, tags: [1, 2] },
      history: [
        { n: 0, tags: [] },
        { n: 1, tags: [1] },
      ],
    });
  });
});

describe('a change to what get-or-create returned', () => {
  test.each([
    (db) => db.list,
    (db) => untie(db),
    (db) => tied(db).transaction(() => {}),
    (db) => tied(db).backup(newPath()),
    (_db, path) => open(path, { readOnly: true }).list,
  ])('is saved by %s', (next) => {
    const { db, path } = filled({});
    (db.list ??= []).push(1);
    next(db, path);
    expect(onDisk(path)).toEqual({ list: [1] });
  });

  test.each(['', 'process.exit()', 'throw new Error("boom")'])('is saved when the process ends: %s', async (ending) => {
    const path = newPath();
    const program = `const db = tie(TieDbFile, path), early = (db.a ??= []); await 0; early.push(1); (db.b ??= []).push(2);`;
    await start(path, program + ending).said.catch((error) => expect(error.message).toContain('boom'));
    expect(onDisk(path)).toEqual({ a: [1], b: [2] });
  });

  test('is taken back by a rollback if it was made in the transaction, and only then', async () => {
    const { db, path } = filled({});
    const user = (db.user ??= { n: 0 });
    user.n++;
    expect(() => tied(db).transaction(() => ((user.n += db.user.n), assert.fail('roll back')))).toThrow('roll back');
    await setImmediate();
    expect([user, onDisk(path)]).toEqual([{ n: 1 }, { user: { n: 1 } }]);
  });

  test("may replace a codec's date", () => {
    const codec = { encode: serialize, decode: deserialize };
    const { db, path } = filled({}, { codec });
    const user = (db.user ??= { seen: new Date(1), days: [new Date(1)] });
    user.seen = user.days[0] = new Date(2);
    untie(db);
    expect(open(path, { codec }).user).toEqual({ seen: new Date(2), days: [new Date(2)] });
  });

  test('is reported if it cannot be saved, and overwrites nothing', () => {
    const { db, path } = filled({});
    (db.a ??= []).push(NaN);
    expect(() => db.a).toThrow(failure('BAD_VALUE', 'a[0]'));
    const stale = (db.b ??= { n: 0 });
    db.b.n++;
    stale.n++;
    expect(() => db.b).toThrow(failure('CONFLICT', 'out of date'));
    (db.c ??= []).push(1);
    (db.d ??= []).push(1);
    runSql(path, `UPDATE hash SET value = '[5]' WHERE key = 'c'`);
    expect(() => untie(db)).toThrow(failure('CONFLICT', "'c'"));
    expect(onDisk(path)).toEqual({ a: [], b: { n: 1 }, c: [5], d: [1] });
  });

  test('ends the process with the error if nothing else can be told of it', async () => {
    await expect(start(newPath(), '(tie(TieDbFile, path).a ??= []).push(NaN)').said).rejects.toThrow(
      'Cannot store NaN',
    );
  });

  test('is saved for any number of them, and the old ones are then let go', async () => {
    const program = `
      const db = tie(TieDbFile, path);
      const first = (() => new WeakRef((db.first ??= {})))();
      tied(db).transaction(() => Array.from({ length: 11_000 }, (_, n) => (db[n] ??= [])).forEach((list) => list.push(1)));
      await new Promise(setImmediate);
      gc();
      say([Object.values(db).filter((list) => list[0] === 1).length, !first.deref()]);`;
    expect(await start(newPath(), program, { flags: ['--expose-gc'] }).said).toEqual([[11_000, true]]);
  });
});
