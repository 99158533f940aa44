import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';
import { TieError } from '@perltie/tie-hash';
import { isWellFormed } from './values/text.js';

/** Turns values into what the file holds, `Stored`, and back. */
export interface DbFileCodec<V = unknown, Stored extends string | Uint8Array = string> {
  /** A string is stored as TEXT, and bytes as a BLOB. */
  encode(value: V): Stored;
  /** Receives what `encode` returned. */
  decode(stored: Stored): V;
}

/** The options of `tie(TieDbFile, path, options)`. */
export interface DbFileOptions<V = unknown> {
  /** The table that holds the hash; a file can have many. Default: `'hash'`. */
  table?: string;
  /** Refuses every write, and creates nothing. Default: `false`. */
  readOnly?: boolean;
  /** Syncs to the disk at each write, so that it survives a power cut as well as a crash. Default: `false`. */
  durable?: boolean;
  /** Milliseconds to wait for another process's lock before throwing `LOCKED`. Default: 5000. */
  timeout?: number;
  /** How values are stored. Default: as JSON text. */
  codec?: DbFileCodec<V, string> | DbFileCodec<V, Uint8Array>;
}

/** The arguments of `tie`, checked and completed. */
export interface Settings extends Required<Omit<DbFileOptions, 'codec'>> {
  /** Absolute, or `IN_MEMORY`. */
  path: string;
  codec: DbFileCodec<unknown, string | Uint8Array> | undefined;
}

export const IN_MEMORY = ':memory:';

const NAMES = ['table', 'readOnly', 'durable', 'timeout', 'codec'];
const LONGEST_TIMEOUT = 2 ** 31 - 1;

function demand(holds: boolean, name: string, rule: string, value: unknown): void {
  if (!holds) throw new TieError('BAD_OPTION', `${name} must ${rule}, not ${inspect(value)}`);
}

/** SQLite reads a name up to its first NUL, and as UTF-8, so any other string would name something else. */
const isName = (name: unknown): boolean =>
  typeof name === 'string' && name !== '' && !name.includes('\0') && isWellFormed(name);

function checkedPath(given: string | URL): string {
  // Not `instanceof`, which fails for a URL from another realm, such as a test runner's.
  const path = (given as URL | undefined)?.protocol === 'file:' ? fileURLToPath(`${given}`) : (given as string);
  demand(isName(path), 'The path', `be the name of a file, a file: URL or '${IN_MEMORY}'`, given);
  if (path === IN_MEMORY) return path;
  const absolute = resolve(path);
  // better-sqlite3 trims the path, and would open another file.
  demand(absolute === absolute.trimEnd(), 'The path', 'end in something other than white space', path);
  return absolute;
}

/** The argument of `backup`, checked and made absolute. */
export function backupPathFrom(path: string | URL): string {
  demand(path !== IN_MEMORY, 'The path of a backup', 'name a file', path);
  return checkedPath(path);
}

export function settingsFrom(path: string | URL, options: DbFileOptions = {}): Settings {
  demand(typeof options === 'object' && options !== null, 'The options', 'be an object', options);
  for (const name of Object.keys(options)) demand(NAMES.includes(name), 'An option', `be ${NAMES.join(', ')}`, name);
  const { table = 'hash', readOnly = false, durable = false, timeout = 5000, codec } = options;
  demand(isName(table), 'table', 'be a string that is not empty and has no NUL or lone surrogate', table);
  demand(!/^sqlite_/i.test(table), 'table', "be a name outside SQLite's own sqlite_*", table);
  demand(typeof readOnly === 'boolean', 'readOnly', 'be true or false', readOnly);
  demand(typeof durable === 'boolean', 'durable', 'be true or false', durable);
  demand(typeof timeout === 'number' && timeout >= 0, 'timeout', 'be a number of milliseconds, 0 or more', timeout);
  const isCodec = typeof codec?.encode === 'function' && typeof codec.decode === 'function';
  demand(codec === undefined || isCodec, 'codec', 'have the functions encode and decode', codec);
  demand(!readOnly || path !== IN_MEMORY, 'readOnly', `be false for '${IN_MEMORY}'`, readOnly);
  const wait = Math.min(Math.ceil(timeout), LONGEST_TIMEOUT);
  return { path: checkedPath(path), table, readOnly, durable, timeout: wait, codec };
}
