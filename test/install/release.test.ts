import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { copyOfRepository, manifestOf, packages, run } from './projects.js';

test('a change to tie-std-array is released without touching the hash packages', { timeout: 900_000 }, async () => {
  const copy = await copyOfRepository();
  // A release compiles no native code, so the install can skip that.
  await run(copy, 'npm', 'ci', '--ignore-scripts', '--prefer-offline');
  await run(copy, 'git', 'rm', '--ignore-unmatch', '.changeset/*.md');
  writeFileSync(join(copy, '.changeset/trial.md'), "---\n'@perltie/tie-std-array': major\n---\n\nArrays gain a trial.\n");
  await run(copy, 'npm', 'run', 'bump', '--ignore-scripts');
  await run(copy, 'npm', 'run', 'tarballs', '--ignore-scripts');

  const version = (name) => manifestOf(name, copy).version;
  expect(packages.filter((name) => version(name) !== manifestOf(name).version)).toEqual(['compat', 'tie-std-array']);
  expect(readdirSync(join(copy, 'tarballs')).sort()).toEqual(packages.map((name) => `perltie-${name}-${version(name)}.tgz`).sort());
  expect(readFileSync(join(copy, 'packages/tie-std-array/CHANGELOG.md'), 'utf8')).toContain('Arrays gain a trial.');
  const lockfile = JSON.parse(readFileSync(join(copy, 'package-lock.json'), 'utf8'));
  expect(lockfile.packages['packages/tie-std-array'].version).toBe(version('tie-std-array'));
});
