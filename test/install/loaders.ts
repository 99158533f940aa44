// The tools that find a package by rules of their own.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { compile } from '../support/compile.js';
import { scratch } from '../support/scratch.js';
import { run } from './projects.js';

const MODULES = [
  { module: 'commonjs' },
  // What `module: commonjs` means before TypeScript 6.
  { module: 'commonjs', moduleResolution: 'node10', ignoreDeprecations: '6.0' },
  { module: 'node16' },
  { module: 'nodenext' },
  { module: 'esnext', moduleResolution: 'bundler' },
];

/** Checks that TypeScript finds the entries and accepts the examples, whatever `module` a project has set. */
export function expectTypesEverywhere(project: string, entries: string[], samples: string[]) {
  const imports = entries.map((entry, i) => `export * as entry${i} from '${entry}';`).join('\n');
  // An `await` outside a function is not CommonJS.
  const files = [imports, ...samples.filter((code) => !/^(\S.*)?\bawait /m.test(code))].map((code, i) => {
    writeFileSync(join(project, `file${i}.ts`), code);
    return join(project, `file${i}.ts`);
  });
  for (const options of MODULES) {
    expect(compile(files, { ...options, types: ['node'], skipDefaultLibCheck: true }), JSON.stringify(options)).toBe(
      '',
    );
  }
}

/** Runs the project's tests in Jest, and rejects if one fails or there is none. */
export const jest = (project: string) =>
  run(
    project,
    process.execPath,
    join(import.meta.dirname, 'node_modules/jest/bin/jest.js'),
    '--runInBand',
    '--cacheDirectory',
    scratch(),
  );

export async function expectJestToLoad(project: string, entries: string[]) {
  const code = `test.each(${JSON.stringify(entries)})('%s', (entry) => expect(Object.keys(require(entry))).not.toEqual([]));`;
  writeFileSync(join(project, 'entries.test.js'), code);
  await jest(project);
}
