import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compile } from '../support/compile.js';
import { expectPromisedOutput, samplesIn } from '../support/samples.js';
import { manifestOf, packages, projectWith, root, run, tarballOf } from './projects.js';

const BRINGS = {
  tie: [],
  'tie-hash': ['tie'],
  'tie-std-hash': ['tie', 'tie-hash'],
  'tie-extra-hash': ['tie', 'tie-hash', 'tie-std-hash'],
  'tie-array': ['tie'],
  'tie-std-array': ['tie', 'tie-array'],
  'tie-scalar': ['tie'],
  'tie-std-scalar': ['tie', 'tie-scalar'],
  'tie-handle': ['tie'],
  'tie-std-handle': ['tie', 'tie-handle'],
  'config-generic': [],
  'config-tie-wrapper': ['tie', 'tie-hash', 'tie-array', 'config-generic'],
  'tie-db-file': ['tie', 'tie-hash'],
  compat: packages.filter((name) => name !== 'compat' && name !== 'tie-db-file'),
};
const visible = (folder) => readdirSync(folder).filter((name) => !name.startsWith('.'));

describe.each(packages)('%s', (name) => {
  test('packs the build, README and licence, and nothing else', async () => {
    const files = (await run(root, 'tar', '-tzf', tarballOf(name))).trim().split('\n');
    const others = files.filter((file) => !/^package\/dist\/[\w/-]+\.(js|d\.ts)$/.test(file));
    expect(others.sort()).toEqual(['package/LICENSE', 'package/README.md', 'package/package.json']);
  });

  test('is clean under publint and are-the-types-wrong', async () => {
    const tool = (command, ...args) => run(root, join(root, 'node_modules/.bin', command), ...args);
    await expect(tool('publint', 'run', tarballOf(name), '--strict')).resolves.not.toMatch(/Errors|Warnings/);
    const report = tool('attw', tarballOf(name), '--profile', 'esm-only', '--no-definitely-typed');
    await expect(report).resolves.toContain(`@perltie/${name}`);
  });

  test('works with only its own dependencies', { timeout: 900_000 }, async () => {
    const project = await projectWith(name);
    expect(visible(join(project, 'node_modules/@perltie'))).toEqual([name, ...BRINGS[name]].sort());
    if (name !== 'tie-db-file') expect(visible(join(project, 'node_modules'))).toEqual(['@perltie']);

    const [sample] = samplesIn(join(project, 'node_modules/@perltie', name, 'README.md'));
    const file = join(project, 'sample.ts');
    writeFileSync(file, sample);
    expect(compile([file], { types: [], module: 'esnext', moduleResolution: 'bundler' })).toBe('');
    expect(compile([file], { types: [], noEmit: false })).toBe('');
    const output = await run(project, process.execPath, 'sample.js');
    expect(output).not.toBe('');
    expectPromisedOutput(sample, output);

    const entries = Object.keys(manifestOf(name).exports).map((path) => `@perltie/${name}${path.slice(1)}`);
    writeFileSync(join(project, 'load.cjs'), `console.log(${JSON.stringify(entries)}.every((entry) => Object.keys(require(entry)).length))`);
    expect(await run(project, process.execPath, 'load.cjs')).toBe('true\n');
  });
});
