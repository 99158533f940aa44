// better-sqlite3 is loaded at the first tie. A failed `import` could not be caught, and so not be explained.

import { createRequire } from 'node:module';
import { TieError } from '@perltie/tie-hash';
import { reasonOf } from './errors.js';
import type { Sqlite } from './sqlite.js';

interface DriverOptions {
  readonly?: boolean;
  fileMustExist?: boolean;
  timeout?: number;
}

type Driver = new (source: string | Buffer, options?: DriverOptions) => Sqlite;

let loaded: Driver | undefined;

/** Bun and Deno give a version of Node too, and a later one. */
const isNode20 = (): boolean => parseInt(process.versions.node) < 22;

function installedVersion(): string {
  try {
    return createRequire(import.meta.url)('better-sqlite3/package.json').version;
  } catch {
    // A bundle may have no manifest to ask.
    return '';
  }
}

/** Refuses the pairs that would end the process, with no error to catch. */
function checkPairing(): void {
  const { bun, deno, node } = process.versions;
  const refusal = (version: string, runtime: string, cure: string): TieError =>
    new TieError('UNSUPPORTED', `better-sqlite3 ${version} does not run on ${runtime}: ${cure}`);
  if (bun || deno) {
    const version = installedVersion();
    if (parseInt(version) < 13) throw refusal(version, bun ? 'Bun' : 'Deno', 'install better-sqlite3@13');
  } else if (isNode20()) {
    const version = installedVersion();
    const cure = 'install better-sqlite3@12, or use Node 22 or later';
    if (parseInt(version) >= 13) throw refusal(version, `Node ${node}`, cure);
  }
}

function requireDriver(): Driver {
  try {
    return createRequire(import.meta.url)('better-sqlite3');
  } catch (error) {
    // A CommonJS bundle has no `import.meta`. This is also the form that a bundler follows.
    if (typeof require === 'undefined') throw error;
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    return require('better-sqlite3');
  }
}

function load(): Driver {
  try {
    const Database = requireDriver();
    // It looks for its binary only now.
    new Database(':memory:').close();
    return Database;
  } catch (cause) {
    const message = [
      `better-sqlite3 cannot be loaded: ${reasonOf(cause).split('\n')[0]}`,
      isNode20()
        ? 'Install better-sqlite3@12, and let its install script run: npm rebuild better-sqlite3'
        : 'Install the version that needs no compiler: npm install better-sqlite3@13',
      'If you bundle your program, install it beside the bundle and leave it out, as with --external:better-sqlite3',
    ];
    throw new TieError('UNSUPPORTED', message.join('\n'), { cause });
  }
}

/** Opens a file, or an image of one in memory. */
export function openSqlite(source: string | Buffer, options: DriverOptions): Sqlite {
  checkPairing();
  loaded ??= load();
  return new loaded(source, options);
}
