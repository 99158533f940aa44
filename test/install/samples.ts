// The first example in a package's README, as the program that a new user would try.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { expect } from 'vitest';
import { manifestOf, root } from '../../scripts/workspace.js';
import { expectPromisedOutput, samplesIn } from '../support/samples.js';
import { scratch } from '../support/scratch.js';
import { run } from './projects.js';

export const sampleOf = (name: string) => samplesIn(join(root, 'packages', name, 'README.md'))[0];

export const entriesOf = (name: string) =>
  Object.keys(manifestOf(name).exports)
    .filter((path) => path !== './package.json')
    .map((path) => `@perltie/${name}${path.slice(1)}`);

export const toJavaScript = (code: string, format = 'esm') =>
  transformSync(code, { loader: 'ts', target: 'es2022', format }).code;

/** Runs TypeScript code as the project's run.mjs, in an empty folder, and checks what it prints. */
export async function expectToRun(project: string, code: string) {
  writeFileSync(join(project, 'run.mjs'), toJavaScript(code));
  const output = await run(scratch(), process.execPath, join(project, 'run.mjs'));
  expect(output).not.toBe('');
  expectPromisedOutput(code, output);
}

/** Checks that the installer has linked `perltie-config`, and that it finds its libraries. */
export async function expectCommandToRun(project: string) {
  const folder = scratch();
  const command = (...args) => run(folder, join(project, 'node_modules/.bin/perltie-config'), ...args);
  writeFileSync(join(folder, 'httpd.conf'), 'Timeout 300\n');
  expect(await command('--version')).toBe(`${manifestOf('config-cli').version}\n`);
  expect(await command('set', 'httpd.conf', 'Timeout', '30')).toContain('\n-Timeout 300\n+Timeout 30\n');
}

/** Checks that Node's `require` gives the very module that `import` does. */
export const expectOneCopy = (project: string, entries: string[]) =>
  expectToRun(
    project,
    `import { createRequire } from 'node:module';
    const split = [];
    for (const entry of ${JSON.stringify(entries)}) {
      const [imported, required] = [await import(entry), createRequire(import.meta.url)(entry)];
      const names = Object.keys(imported);
      if (names.length === 0 || names.some((name) => imported[name] !== required[name])) split.push(entry);
    }
    console.log(split); // []`,
  );
