import { createRequire } from 'node:module';
import { TieError } from '@perltie/tie-hash';
import Database from 'better-sqlite3';

// The part of better-sqlite3 that is used, so that no declaration file needs that package's types.

/** The contents of a value column. */
export type Stored = string | Buffer;

export interface Statement {
  readonly reader: boolean;
  run(...parameters: unknown[]): { changes: number };
  get(...parameters: unknown[]): unknown;
  all(...parameters: unknown[]): unknown[];
  pluck(): Statement;
}

export interface Sqlite {
  readonly open: boolean;
  readonly inTransaction: boolean;
  prepare(sql: string): Statement;
  exec(sql: string): unknown;
  close(): unknown;
}

function installedVersion(): string {
  try {
    return createRequire(import.meta.url)('better-sqlite3/package.json').version;
  } catch {
    // A bundle may have no manifest to ask.
    return '';
  }
}

/** Version 13 loads on Node 20, but crashes the process when it opens a database. */
function checkPairing(): void {
  const version = parseInt(process.versions.node) < 22 ? installedVersion() : '';
  if (!(parseInt(version) >= 13)) return;
  const advice = 'install better-sqlite3@12, or use Node 22 or later';
  throw new TieError(
    'UNSUPPORTED',
    `better-sqlite3 ${version} does not run on Node ${process.versions.node}: ${advice}`,
  );
}

/** Opens a file, or an image of one in memory. */
export function openSqlite(
  source: string | Buffer,
  options: { readonly?: boolean; fileMustExist?: boolean; timeout?: number },
): Sqlite {
  checkPairing();
  return new Database(source, options);
}

/** A name as an SQL identifier. Names cannot be bound as parameters; between double quotes, only `"` is special. */
export const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

export const isSameStored = (one: Stored | undefined, other: Stored): boolean =>
  one === other || (typeof one === 'object' && typeof other === 'object' && one.equals(other));
