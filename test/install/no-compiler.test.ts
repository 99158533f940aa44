import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { INSTALLERS, emptyProject, run, standaloneOf } from './projects.js';

const program = `
  import { TieDbFile, tie, tied, toPlain, untie } from '@perltie/tie-db-file';

  const db = tie(TieDbFile, 'data.db');
  (db.runs ??= []).push({ done: false });
  tied(db).transaction(() => db.runs.forEach((run) => (run.done = true)));
  tied(db).backup('copy.db');
  untie(db);
  console.log(JSON.stringify(toPlain(tie(TieDbFile, 'copy.db', { readOnly: true }))));`;

/** No install script runs, so nothing is compiled. The override is for a tarball that was packed on Node 20. */
async function installForBun(version: string) {
  const project = emptyProject({ overrides: { 'better-sqlite3': version } });
  await run(project, ...INSTALLERS.bun(), '--ignore-scripts', standaloneOf('tie-db-file'));
  writeFileSync(join(project, 'run.js'), program);
  return () => run(project, 'bun', '--no-install', 'run.js');
}

test('with better-sqlite3 13, the database runs on Bun with no compiler', async () => {
  const start = await installForBun('13');
  expect(await start()).toBe('{"runs":[{"done":true}]}\n');
  expect(await start()).toBe('{"runs":[{"done":true},{"done":true}]}\n');
});

test('with better-sqlite3 12, the error on Bun gives the cure', async () => {
  const start = await installForBun('12');
  await expect(start()).rejects.toThrow(/TieError: .* does not run on Bun: install better-sqlite3@13/);
});
