import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ConfigFiles } from '@perltie/config-files';
import { scratch } from '../../../test/support/scratch.js';
import { errorOf } from '../../config-generic/test/trees.js';

export { apache, attempt, descendants, errorOf, generic, treeOf } from '../../config-generic/test/trees.js';

/** Writes files into a folder, and returns it. `{ link }` makes a symbolic link, and `null` an empty folder. */
export function plant(files, folder = scratch()) {
  for (const [name, content] of Object.entries<string | Uint8Array | { link: string } | null>(files)) {
    const path = join(folder, name);
    mkdirSync(content === null ? path : dirname(path), { recursive: true });
    if (typeof content === 'string' || content instanceof Uint8Array) writeFileSync(path, content);
    else if (content) symlinkSync(content.link, path);
  }
  return folder;
}

/** Loads `main.conf` from these files. A string is that file alone. */
export function load(files, options = {}) {
  const folder = plant(typeof files === 'string' ? { 'main.conf': files } : files);
  const envFile = files.envvars && join(folder, 'envvars');
  return ConfigFiles.load(join(folder, 'main.conf'), { env: {}, envFile, ...options });
}

/** The lines of the resolved tree, without indentation, comments and blank lines. */
export const linesOf = (files, options = {}) =>
  `${load(files, options).config}`
    .split(/\r?\n/)
    .map((line) => line.trim())
    .filter((line) => line && !line.startsWith('#'));

export const brief = ({ code, filename, line, column }) => `${code} ${filename.split('/').at(-1)}:${line}:${column}`;

export const failure = (files, options = {}) => errorOf(() => load(files, options));
