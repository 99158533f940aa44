import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compile } from '../support/compile.js';
import { expectPromisedOutput, samplesIn } from '../support/samples.js';
import { scratch } from '../support/scratch.js';
import { copyOfRepository, manifestOf, root, run } from './projects.js';

test('installing the repository gives perltie, with what compat exports', { timeout: 1_200_000 }, async () => {
  const project = scratch();
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  await run(project, 'npm', 'install', '--prefer-offline', `git+file://${await copyOfRepository()}`);

  // Everything came inside the one package, so nothing was fetched for it.
  const { packages } = JSON.parse(readFileSync(join(project, 'package-lock.json'), 'utf8'));
  expect(Object.keys(packages).filter((path) => !packages[path].inBundle)).toEqual(['', 'node_modules/perltie']);

  const subpaths = Object.keys(manifestOf('compat').exports).filter((path) => path !== './package.json');
  const exportsOf = (cwd, name) => {
    const entries = subpaths.map((path) => name + path.slice(1));
    return run(cwd, process.execPath, '-p', `JSON.stringify(${JSON.stringify(entries)}.map((entry) => Object.keys(require(entry))))`);
  };
  expect(await exportsOf(project, 'perltie')).toBe(await exportsOf(root, '@perltie/compat'));

  const [sample] = samplesIn(join(root, 'README.md'));
  writeFileSync(join(project, 'sample.ts'), sample);
  expect(compile([join(project, 'sample.ts')], { types: [], noEmit: false })).toBe('');
  expectPromisedOutput(sample, await run(project, process.execPath, 'sample.js'));
});
