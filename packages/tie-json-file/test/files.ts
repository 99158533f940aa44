import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TieJsonFile, tie, tied, untie } from '@perltie/tie-json-file';
import { expect, onTestFinished } from 'vitest';
import { scratch } from '../../../test/support/scratch.js';

export const withCode = (code, text = '') => expect.objectContaining({ code, message: expect.stringContaining(text) });

export function fileWith(contents) {
  const path = join(scratch(), 'data.json');
  writeFileSync(path, contents);
  return path;
}

/** A file with these contents and its tied data. `saved` flushes, and gives the file's text. */
export function opened(contents, options?, Class = TieJsonFile) {
  const path = fileWith(contents);
  const data = tie(Class, path, options);
  const file = tied(data);
  onTestFinished(() => {
    if (tied(data)) file.reload();
    untie(data);
  });
  const read = (encoding = 'utf8') => readFileSync(path, encoding);
  return { path, data, file, read, saved: (encoding?) => (file.flush(), read(encoding)) };
}

/** The arguments that make Node run a program in which `data` is tied to `path`. */
export const command = (path, program, options = {}) => [
  '--input-type=module',
  '-e',
  `import { TieJsonFile, tie, tied, untie } from '@perltie/tie-json-file';
  const data = tie(TieJsonFile, ${JSON.stringify(path)}, ${JSON.stringify(options)});
  ${program}`,
];

export const IN_PACKAGE = { cwd: import.meta.dirname, encoding: 'utf8' };
export const run = (path, program) => spawnSync(process.execPath, command(path, program), IN_PACKAGE);
