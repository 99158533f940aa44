import { inspect } from 'node:util';
import { TieError } from '@perltie/tie-hash';
import type { Settings } from '../options.js';

/** For the codes of SQLite and of the system: our code, and what it says of the file. */
const CAUSES: [pattern: RegExp, code: string, says: string][] = [
  [/^SQLITE_(BUSY|LOCKED|PROTOCOL)/, 'LOCKED', 'is locked by another connection'],
  [/^(SQLITE_READONLY|EROFS$)/, 'READ_ONLY', 'cannot be written'],
  [/^(SQLITE_FULL|ENOSPC$)/, 'DISK_FULL', 'cannot grow: the disk is full'],
  // SQLite says SQLITE_FULL only for ENOSPC during a write; a quota or a size limit ends up here.
  [/^SQLITE_IOERR_(WRITE|SHMSIZE)$/, 'DISK_FULL', 'cannot grow: the disk is full or failing, or a limit is reached'],
  [/^SQLITE_NOTADB/, 'NOT_A_DATABASE', 'is not an SQLite database'],
  [/^SQLITE_CORRUPT/, 'CORRUPT', 'is damaged'],
  [/^SQLITE_TOOBIG/, 'BAD_VALUE', 'cannot hold a row this large'],
  [/^(ENOENT|ENOTDIR)$/, 'NOT_FOUND', 'cannot be found'],
  [/^(SQLITE_|E[A-Z]+$|ERR_FS_)/, 'IO_ERROR', 'cannot be used'],
];

export const codeOf = (error: unknown): string => `${(error as { code?: unknown } | undefined)?.code}`;

export const reasonOf = (error: unknown): string => (error as Error | undefined)?.message ?? String(error);

/** One error for the saves that have failed together, each under one of the `keys`. */
export function errorForAll(errors: unknown[], keys: PropertyKey[]): unknown {
  if (errors.length === 1) return errors[0];
  const [first] = errors;
  const names = [...new Set(keys)].map((key) => inspect(key, { maxStringLength: 80 }));
  const where = `${names.slice(0, 5).join(', ')}${names.length > 5 ? ` and ${names.length - 5} more` : ''}`;
  const message = `Changes to ${errors.length} objects were not saved, under ${where}. The first: ${reasonOf(first)}`;
  const code = first instanceof TieError ? first.code : 'BAD_VALUE';
  return new TieError(code, message, { cause: new AggregateError(new Set(errors)) });
}

/** An error from SQLite or the file system as a `TieError` that names the file. Any other error stays as it is. */
export function explained(error: unknown, { path, timeout }: Settings): unknown {
  const found = !(error instanceof TieError) && CAUSES.find(([pattern]) => pattern.test(codeOf(error)));
  if (!found) return error;
  const [, code, says] = found;
  const detail = code === 'LOCKED' ? `the timeout is ${timeout} ms` : reasonOf(error);
  return new TieError(code, `${path} ${says} (${detail})`, { cause: error });
}
