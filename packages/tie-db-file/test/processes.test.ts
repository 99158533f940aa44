import { copyFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { client, filled, newPath, onDisk, start } from './scratch.js';

/** Starts processes, and lets them all go at once. */
async function race(count, path, program) {
  const gate = `say('ready'); await new Promise((resolve) => process.stdin.once('data', resolve));`;
  const racers = Array.from({ length: count }, (_, id) => start(path, `const id = ${id}; ${gate} ${program}`));
  await Promise.all(racers.map(({ spoke }) => spoke));
  for (const { child } of racers) child.stdin.end('go');
  return Promise.all(racers.map(({ said }) => said));
}

test('a writer that is killed again and again loses no write that had returned', async () => {
  const path = newPath();
  const writer = `
    const db = tie(TieDbFile, path);
    db.log ??= { count: 0, order: [1, 2, 3, 4, 5, 6, 7, 8] };
    for (let n = db.log.count + 1; ; n++) {
      db[n] = n;
      db.log.order.reverse();
      tied(db).transaction(() => { db.up = n; db.down = -n; });
      db.log.count = n;
      say(n);
    }`;
  for (let round = 0; round < 10; round++) {
    const { child, spoke, said } = start(path, writer);
    await spoke;
    await setTimeout(round * 3);
    child.kill('SIGKILL');
    const last = (await said).at(-1);
    // A copy is examined, so that the next writer meets the file just as the crash left it.
    const copy = newPath();
    for (const suffix of ['', '-wal']) copyFileSync(path + suffix, copy + suffix);
    const { log, up, down, ...numbered } = onDisk(copy);
    expect(log.count).toBeGreaterThanOrEqual(last);
    expect(Object.values(numbered).slice(0, last)).toEqual(Array.from({ length: last }, (_, n) => n + 1));
    expect([up + down, log.order.join('')]).toEqual([0, expect.stringMatching(/^(12345678|87654321)$/)]);
    expect(client(copy).pragma('integrity_check', { simple: true })).toBe('ok');
  }
});

test('four processes that each add 1 to a counter 1,000 times reach 4,000', async () => {
  const { path } = filled({ plain: 0, nested: { n: 0 } });
  const program = `
    const db = tie(TieDbFile, path, { timeout: 60_000 });
    for (let n = 0; n < 1000; n++) tied(db).transaction(() => { db.plain++; db.nested.n++; });`;
  await race(4, path, program);
  expect(onDisk(path)).toEqual({ plain: 4000, nested: { n: 4000 } });
});

test('without transactions, each nested write is either saved or reported', async () => {
  const { path } = filled({ list: [] });
  const program = `
    const db = tie(TieDbFile, path, { timeout: 60_000 });
    for (let n = 0; n < 200; n++) say([id + ':' + n, codeOf(() => db.list.push(id + ':' + n))]);`;
  const outcomes = (await race(3, path, program)).flatMap((said) => said.slice(1));
  const reported = (code) => outcomes.filter((outcome) => outcome[1] === code).map(([item]) => item);
  expect(onDisk(path).list.sort()).toEqual(reported('none').sort());
  expect(reported('none').length + reported('CONFLICT').length).toBe(600);
});

test('several processes can create one file at once', async () => {
  const path = newPath();
  const program = `
    for (let n = 0; n < 15; n++) {
      const db = tie(TieDbFile, path + n, { timeout: 60_000 });
      db[id] = n;
      untie(db);
    }`;
  await race(4, path, program);
  for (let n = 0; n < 15; n++) expect(onDisk(path + n)).toEqual({ 0: n, 1: n, 2: n, 3: n });
});
