import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dependenciesOf, manifestOf, packages } from '../../scripts/workspace.js';
import { commitAll, copyOfRepository, emptyProject, readJson, run, runWith } from './projects.js';
import { startVerdaccio } from './registry.js';
import { expectToRun, sampleOf } from './samples.js';

// One test, since each step needs the slow ones before it.
test('a fresh clone starts without a build, and makes a release', { timeout: 900_000 }, async () => {
  const clone = await copyOfRepository();
  const version = (name) => readJson(clone, 'packages', name, 'package.json').version;

  // The setting stands for a machine for which better-sqlite3 has no ready binary.
  const tour = await runWith({ npm_config_build_from_source: 'true', npm_config_prefer_offline: 'true' })(
    clone,
    'npm',
    'start',
  );
  expect(tour).toContain("[ 'camel', 'llama', 'ox   ' ]");
  expect(tour).toMatch(/database\.ts\)\n.*`npm run sqlite`.*\n/);
  expect(
    ['packages/tie/dist', 'node_modules/better-sqlite3/build'].filter((path) => existsSync(join(clone, path))),
  ).toEqual([]);

  const runLocally = runWith(await startVerdaccio());
  expect(await runLocally(clone, 'npm', 'config', 'get', 'registry')).toMatch(/^http:\/\/127\.0\.0\.1:/);
  async function bump(changeset) {
    writeFileSync(join(clone, '.changeset/trial.md'), changeset);
    await commitAll(clone);
    await runLocally(clone, 'npm', 'run', 'bump');
    await commitAll(clone);
  }
  async function release() {
    await runLocally(clone, 'npm', 'run', 'release');
    return (await run(clone, 'git', 'tag', '--points-at', 'HEAD')).trim().split('\n').sort();
  }
  const tags = (names) => names.map((name) => `@perltie/${name}@${version(name)}`).sort();

  // The first release takes any changesets that are waiting, and publishes every package.
  await bump("---\n'@perltie/tie-std-hash': patch\n---\n\nHashes gain a trial.\n");
  expect(version('tie-std-hash')).not.toBe(manifestOf('tie-std-hash').version);
  expect(await release()).toEqual(tags(packages));

  const project = emptyProject();
  await runLocally(project, 'npm', 'install', '@perltie/tie-std-hash');
  expect(readdirSync(join(project, 'node_modules/@perltie'))).toEqual(['tie', 'tie-hash', 'tie-std-hash']);
  expect(readJson(project, 'node_modules/@perltie/tie-std-hash/package.json').version).toBe(version('tie-std-hash'));
  await expectToRun(project, sampleOf('tie-std-hash'));

  // A later change to tie-std-array is released without touching the hash packages.
  const before = Object.fromEntries(packages.map((name) => [name, version(name)]));
  const rootVersion = () => readJson(clone, 'package.json').version;
  const nextMajor = `${parseInt(rootVersion()) + 1}.0.0`;
  await bump("---\n'@perltie/tie-std-array': major\n---\n\nArrays gain a trial.\n");
  expect(rootVersion()).toBe(nextMajor);
  const changed = packages.filter((name) => version(name) !== before[name]);
  expect(changed).toEqual(expect.arrayContaining(['compat', 'tie-std-array']));
  expect(changed.filter((name) => !dependenciesOf(name).includes('tie-std-array'))).toEqual(['tie-std-array']);
  expect(await release()).toEqual(tags(changed));
  expect(readFileSync(join(clone, 'packages/tie-std-array/CHANGELOG.md'), 'utf8')).toContain('Arrays gain a trial.');
  expect(readJson(clone, 'package-lock.json').packages['packages/tie-std-array'].version).toBe(
    version('tie-std-array'),
  );

  await runLocally(clone, 'npm', 'run', 'tarballs');
  const files = packages.map((name) => `perltie-${name}-${version(name)}.tgz`).sort();
  expect(readdirSync(join(clone, 'tarballs')).sort()).toEqual([...files, 'standalone']);
  const unversioned = packages.map((name) => `perltie-${name}.tgz`);
  expect(readdirSync(join(clone, 'tarballs/standalone')).sort()).toEqual([...files, ...unversioned].sort());
});
