import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TieFile, tie, tied, untie } from '@perltie/tie-file';
import { expect, onTestFinished } from 'vitest';
import { scratch } from '../../../test/support/scratch.js';

export const withCode = (code, text = '') => expect.objectContaining({ code, message: expect.stringContaining(text) });
export const numbered = (count, word = 'line') => Array.from({ length: count }, (_, index) => `${word} ${index}`);
export const textOf = (lines) => lines.map((line) => `${line}\n`).join('');
/** Bytes that are written as a string, one character for each. */
export const raw = (text) => Buffer.from(text, 'latin1');

export function fileWith(contents) {
  const path = join(scratch(), 'file.txt');
  writeFileSync(path, contents);
  return path;
}

/** A file with these contents and an array tied to it. `saved` flushes, and gives the file's text. */
export function opened(contents, options?, Class = TieFile) {
  const path = fileWith(contents);
  const lines = tie(Class, path, options);
  const file = tied(lines);
  onTestFinished(() => {
    if (tied(lines)) file.reload();
    untie(lines);
  });
  const read = (encoding = 'utf8') => readFileSync(path, encoding);
  return { path, lines, file, read, saved: (encoding?) => (file.flush(), read(encoding)) };
}

/** The arguments that make Node run a program in which `lines` is tied to `path`. */
export const command = (path, program, options = {}) => [
  '--input-type=module',
  '-e',
  `import fs from 'node:fs';
  import { TieFile, tie, tied, untie } from '@perltie/tie-file';
  const path = ${JSON.stringify(path)};
  const lines = tie(TieFile, path, ${JSON.stringify(options)});
  ${program}`,
];

export const IN_PACKAGE = { cwd: import.meta.dirname, encoding: 'utf8' };
export const run = (path, program, options?, ...flags) =>
  spawnSync(process.execPath, [...flags, ...command(path, program, options)], IN_PACKAGE);
