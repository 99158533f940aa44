// Builds dist/ for the all-in-one package `perltie`. Each subpath passes on the exports of a package that it bundles.
import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { root, rootEntries } from './workspace.js';

const dist = join(root, 'dist');
const DB_FILE = '@perltie/tie-db-file';

function write(file: string, text: string): void {
  mkdirSync(dirname(join(dist, file)), { recursive: true });
  writeFileSync(join(dist, file), `${text}\n`);
}

/** How one file in dist/ names another. */
const relative = (from: string, to: string): string => posix.relative(posix.dirname(from), to).replace(/^(?!\.)/, './');

/** Copies tie-db-file in, with a file that explains at import when its driver is missing. */
function copyDbFile(): void {
  cpSync(join(root, 'packages/tie-db-file/dist'), join(dist, 'tie-db-file'), { recursive: true });
  cpSync(join(import.meta.dirname, 'optional-sqlite.cjs'), join(dist, 'optional-sqlite.cjs'));
}

/** What `file` imports to get an entry. `build` is the folder of the ES modules or of the CommonJS in a package's dist/. */
function specifier(entry: string, file: string, build: '.' | 'cjs'): string {
  if (!entry.startsWith(DB_FILE)) return entry;
  return relative(file, posix.join('tie-db-file', build, `${entry.slice(DB_FILE.length) || 'index'}.js`));
}

rmSync(dist, { recursive: true, force: true });
copyDbFile();
for (const [subpath, entry] of rootEntries()) {
  const esm = specifier(entry, subpath, '.');
  const isDbFile = entry === DB_FILE;
  write(`${subpath}.js`, `${isDbFile ? "import './optional-sqlite.cjs';\n" : ''}export * from '${esm}';`);
  write(`${subpath}.d.ts`, `export * from '${esm}';`);
  const cjs = specifier(entry, `cjs/${subpath}`, 'cjs');
  write(
    `cjs/${subpath}.js`,
    `${isDbFile ? "require('../optional-sqlite.cjs');\n" : ''}module.exports = require('${cjs}');`,
  );
  write(`cjs/${subpath}.d.ts`, `export * from '${cjs}';`);
}
write('cjs/package.json', '{ "type": "commonjs", "sideEffects": false }');
