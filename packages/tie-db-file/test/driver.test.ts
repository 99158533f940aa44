import { execFileSync } from 'node:child_process';
import { cpSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { buildSync } from 'esbuild';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scratch } from '../../../test/support/scratch.js';
import { failure, open } from './scratch.js';

const require = createRequire(import.meta.url);
const modules = dirname(dirname(require.resolve('better-sqlite3/package.json')));

/** Changes the versions of the driver and the runtime until the test ends. */
function pretend(version, runtime) {
  const manifest = require('better-sqlite3/package.json');
  const before = { version: manifest.version, versions: process.versions };
  manifest.version = version;
  Object.defineProperty(process, 'versions', { value: { ...process.versions, ...runtime } });
  onTestFinished(() => {
    manifest.version = before.version;
    Object.defineProperty(process, 'versions', { value: before.versions });
  });
}

test.each([
  ['13.0.0', { node: '20.19.0' }, 'install better-sqlite3@12'],
  ['12.8.0', { node: '24.2.0', deno: '2.8.0' }, 'Deno: install better-sqlite3@13'],
  ['12.8.0', { node: '24.2.0', bun: '1.5.0' }, 'Bun: install better-sqlite3@13'],
])('better-sqlite3 %s is refused on %o, where it would crash', (version, runtime, cure) => {
  pretend(version, runtime);
  expect(() => open()).toThrow(failure('UNSUPPORTED', cure));
});

test('better-sqlite3 13 is taken on Node 22', () => {
  pretend('13.0.0', { node: '22.0.0' });
  expect({ ...open() }).toEqual({});
});

describe.each(['esm', 'cjs'])('a bundle in the format %s', (format) => {
  const contents = `
    import { TieDbFile, tie } from '@perltie/tie-db-file';
    try {
      console.log(Object.assign(tie(TieDbFile, ':memory:'), { a: 'works' }).a);
    } catch (error) {
      console.log(error.name, error.code, error.message);
    }`;

  function run(folder, external) {
    const outfile = join(folder, format === 'esm' ? 'out.mjs' : 'out.cjs');
    const stdin = { contents, resolveDir: import.meta.dirname };
    buildSync({ stdin, bundle: true, platform: 'node', format, external, outfile, logLevel: 'error' });
    return execFileSync(process.execPath, [outfile], { cwd: folder, env: {}, encoding: 'utf8' });
  }

  test('works with the driver beside it', () => {
    const folder = scratch();
    symlinkSync(modules, join(folder, 'node_modules'), 'junction');
    expect(run(folder, ['better-sqlite3'])).toBe('works\n');
  });

  test('says to leave the driver out', () => {
    expect(run(scratch(), [])).toMatch(/^TieError UNSUPPORTED .*--external:better-sqlite3/s);
  });

  test('says how to get a binary for a driver that has none', () => {
    const folder = scratch();
    for (const name of ['better-sqlite3/lib', 'better-sqlite3/package.json']) {
      cpSync(join(modules, name), join(folder, 'node_modules', name), { recursive: true });
    }
    expect(run(folder, ['better-sqlite3'])).toMatch(/^TieError UNSUPPORTED .*npm (rebuild|install) better-sqlite3/s);
  });
});
