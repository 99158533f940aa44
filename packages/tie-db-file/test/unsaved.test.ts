import { setImmediate } from 'node:timers/promises';
import { deserialize, serialize } from 'node:v8';
import { tied, toPlain, untie } from '@perltie/tie-db-file';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { failure, filled, newPath, onDisk, open, runSql, start } from './scratch.js';

const SLOWLY = { timeout: 60_000 };

/** The warnings from now until the test ends. */
function listen() {
  const spy = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.calls.map(([{ name, code, message }]) => `${name} ${code} ${message}`);
}

async function warningsOf(program, options?) {
  const warnings = listen();
  const { db } = filled({ users: [], by: {}, s: { tags: [] } }, options);
  await program(db);
  untie(db);
  return warnings();
}

const many = (count) => Array.from({ length: count }, (_, id) => ({ id }));

describe('a change to an object after it was stored', () => {
  // prettier-ignore
  test.each([
    ['db.users[0]', (db) => { const u = { n: 0 }; db.users.push(u); u.n++; }],
    ['db.r', (db) => { const r = {}; db.r = r; r.name = 'x'; }],
    ['db.r', async (db) => { const r = { n: 0 }; db.r = r; await setImmediate(); db.r.m = 1; delete r.n; }],
    ['db.s', (db) => { const s = (db.s = { volume: 1, ...db.s }); s.volume = 3; }],
    ["db['a b'].tags", (db) => { const r = { tags: [] }; db['a b'] = r; r.tags.push(1); }],
    ['db.l[1]', (db) => { const l = many(3); db.l = l; db.l.shift(); l[2].id++; }],
    ['db.l[2500]', (db) => { const l = many(5000); db.l = l; l[2500].id++; }],
    ['db.r', (db) => { const r = { n: 0 }; db.r = r; r.n++; tied(db).transaction(() => many(5000).forEach((v) => (db[v.id] = v))); }],
    ['db.r', (db) => { tied(db).transaction(() => many(5000).forEach((v) => (db[v.id] = v))); const r = { n: 0 }; db.r = r; r.n++; }],
    ['db.r', (db) => { tied(db).transaction(() => many(2000).forEach((v) => (db[v.id] = v))); const r = { id: 0 }; db.r = r; r.id++; }],
    ['db.r', (db) => { const r = { n: 0 }; db.r = r; r.n++; db.r = r; r.n++; }],
    ['db.b', (db) => { const r = { n: 0 }; db.a = r; db.b = db.a; delete db.a; r.n++; }],
    ['db.r', (db) => { (db.r ??= { n: 0, get twice() { return this.n * 2; } }).n++; }],
    ['db[\'0\']', (db) => Promise.all(many(20).map(async ({ id }) => { const u = db[id] ?? (db[id] = await setImmediate({ n: 0 })); u.n++; }))],
    ['db.a', async (db) => { const a = (db.a ??= { n: 0 }); db.large ??= ['x'.repeat(17e6)]; await setImmediate(); a.n++; untie(db); expect(a.n).toBe(1); }],
  ])('is reported once, at %s: %s', async (place, program) => {
    const warnings = await warningsOf(program);
    expect(warnings).toEqual([expect.stringContaining(`stored at ${place}, and`)]);
    expect(warnings[0]).toMatch(/^TieWarning NOT_SAVED .*Make the change through .*toPlain/);
  });

  test("is reported for a codec's map", async () => {
    const codec = { encode: serialize, decode: deserialize };
    const warnings = await warningsOf((db) => (db.m ??= new Map()).set(1, 2), { codec });
    expect(warnings).toEqual([expect.stringContaining('at db.m,')]);
  });

  // prettier-ignore
  test.each([
    async (db) => { const s = { inner: {} }; for (const n of [1, 2, 3]) { s.n = s.inner.n = n; await setImmediate(); db[n] = s; } s.n = 0; },
    (db) => { const s = []; for (const n of [1, 2]) { s.push(n); db.users.push({ s }); s.length = 0; } },
    (db) => { const r = { n: 0 }; for (; r.n < 3; db.r = r) r.n++; },
    (db) => { const r = { n: 0 }; db.r = toPlain(r); r.n++; },
    (db) => { const r = { n: 0 }; db.r = r; r.n++; db.r = { ...r }; },
    (db) => { const r = { n: 0 }; db.r = r; db.r.n++; },
    (db) => { const r = { n: 0 }; db.r = r; r.n++; db.r.n++; },
    (db) => { const r = { n: 0 }; db.r = db.by.r = r; delete db.r; delete db.by.r; r.n++; },
    (db) => { const l = many(2); db.l = l; db.l.shift(); l[0].id++; },
    (db) => { db.s = { ...db.s }; db.s.tags.push(1); db.s.n = 1; },
    (db) => { let n = 0; db.r = { get n() { return n++; } }; },
    (db) => { const r = { n: 0 }; expect(() => tied(db).transaction(() => { db.r = r; db.users.push(r); throw new Error('no'); })).toThrow('no'); r.n++; },
    async (db) => { const r = (db.r ??= { n: 0 }); delete db.r; await setImmediate(); db.q = r; r.n++; expect(db.q.n).toBe(1); },
  ])('is not reported where nothing is lost: %s', async (program) => {
    expect(await warningsOf(program)).toEqual([]);
  });

  test.each(['', 'process.exit()', 'untie(db); process.exit()'])(
    'is reported as the process ends: %s',
    async (ending) => {
      const program = `
      process.on('warning', ({ code }) => say(code));
      const db = tie(TieDbFile, path), r = {};
      db.r = r;
      r.n = 1;`;
      expect(await start(newPath(), program + ending).said).toEqual(['NOT_SAVED']);
    },
  );

  test('is reported while the program runs', async () => {
    const warnings = listen();
    const r = { n: 0 };
    open().r = r;
    r.n++;
    await vi.waitFor(() => expect(warnings()).toHaveLength(1), SLOWLY);
  });
});

describe('what get-or-create returned', () => {
  test('is saved after an await, for other processes to see and Ctrl-C to spare', async () => {
    const path = newPath();
    const program = `
      const user = (tie(TieDbFile, path).user ??= { n: 0 });
      await new Promise(setImmediate);
      user.n++;
      say('changed');
      setInterval(() => {}, 1000);`;
    const { child, spoke, said } = start(path, program);
    await spoke;
    await vi.waitFor(() => expect(onDisk(path)).toEqual({ user: { n: 1 } }), SLOWLY);
    child.kill('SIGINT');
    await expect(said).rejects.toThrow();
    expect([child.signalCode, onDisk(path)]).toEqual(['SIGINT', { user: { n: 1 } }]);
  });

  test('is not pushed out by one value with many parts', async () => {
    const { db, path } = filled({});
    const user = (db.user ??= { n: 0 });
    db.large ??= many(25_000);
    await setImmediate();
    user.n++;
    untie(db);
    expect(onDisk(path).user).toEqual({ n: 1 });
  });

  test('gives a warning if a later save fails, and still throws at untie', async () => {
    const warnings = listen();
    const db = open();
    const list = (db.list ??= []);
    await setImmediate();
    list.push(NaN);
    await vi.waitFor(() => expect(warnings()).toEqual([expect.stringMatching(/BAD_VALUE .*list\[0\]/)]), SLOWLY);
    expect(() => untie(db)).toThrow(failure('BAD_VALUE', 'list[0]'));
  });

  test('is counted and named when several saves fail together', () => {
    const { db, path } = filled({});
    for (const key of 'abcdefgh') (db[key] ??= []).push(1);
    runSql(path, `UPDATE hash SET value = '[5]' WHERE key <> 'a'`);
    expect(() => untie(db)).toThrow(failure('CONFLICT', /7 objects .*'b', 'c', .* and 2 more/));
    expect(onDisk(path).a).toEqual([1]);
  });

  test.each(['delete db[n - 10]', ''])('takes bounded memory, however large: %s', async (cleanUp) => {
    const program = `
      const db = tie(TieDbFile, path);
      for (let n = 0; n < 3000; n++) {
        if (!db[n]) db[n] = { body: Buffer.alloc(50_000, 65 + (n % 26)).toString() };
        ${cleanUp};
      }
      say(db[2999].body.length);`;
    expect(await start(newPath(), program, { flags: ['--max-old-space-size=128'] }).said).toEqual([50_000]);
  });

  test('is let go when its key is deleted', async () => {
    const program = `
      const db = tie(TieDbFile, path);
      const held = (() => new WeakRef((db.a ??= {})))();
      await new Promise(setImmediate);
      delete db.a;
      while (held.deref()) await new Promise((resolve) => setTimeout(() => resolve(gc()), 50));
      say('gone');`;
    expect(await start(newPath(), program, { flags: ['--expose-gc'] }).said).toEqual(['gone']);
  });
});
