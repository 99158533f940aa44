import { randomUUID } from 'node:crypto';
import {
  closeSync,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { stampOf, type Stamp } from './changes.js';
import { followLinks } from './links.js';

/** New contents that are safely on the disk, beside the file that they are to replace. */
export interface Replacement {
  /** The file that will be replaced, with all links followed. */
  readonly path: string;
  /** The stamp that the file will have after `commit`. */
  readonly stamp: Stamp;
  /** Puts the new contents in place, in one step. */
  commit(): void;
  /** Removes the new contents. It does nothing after `commit`, so it belongs in a `finally` block. */
  discard(): void;
}

/**
 * Writes `pieces` to a temporary file beside the file that `path` leads to, with that file's mode and owner.
 * The file itself, which need not exist, is not touched until `commit`. If this throws, nothing is left behind.
 */
export function prepareReplacement(path: string, pieces: Iterable<Uint8Array>): Replacement {
  const target = followLinks(path);
  const old = statSync(target, { throwIfNoEntry: false });
  if (old) checkReplaceable(target, old);
  // The dot keeps it out of patterns such as `*`.
  const temporary = join(dirname(target), `.perltie-${randomUUID()}.tmp`);
  const discard = (): void => rmSync(temporary, { force: true });
  const commit = (): void => {
    renameSync(temporary, target);
    syncFolder(dirname(target));
  };

  const fd = openSync(temporary, 'wx', old ? 0o600 : 0o666);
  try {
    try {
      if (old) copyOwner(fd, old, target);
      for (const piece of pieces) writeFileSync(fd, piece);
      // Last, because both a new owner and a write clear the set-user-ID bit.
      if (old) fchmodSync(fd, old.mode & 0o7777);
      fsyncSync(fd);
    } finally {
      closeSync(fd);
    }
    return { path: target, stamp: stampOf(temporary)!, commit, discard };
  } catch (error) {
    discard();
    throw error;
  }
}

function refusal(code: string, path: string, reason: string, options?: ErrorOptions): Error {
  return Object.assign(new Error(`Cannot replace '${path}': ${reason}`, options), { code, path });
}

function checkReplaceable(path: string, stats: Stats): void {
  if (!stats.isFile()) throw refusal('NOT_A_FILE', path, 'it is not a regular file');
  if (stats.nlink > 1) {
    throw refusal('HARD_LINKED', path, 'it has other hard links, which would keep the old contents');
  }
  // Renaming asks only for the right to write to the folder, and would get round a file's protection.
  closeSync(openSync(path, 'r+'));
}

function copyOwner(fd: number, { uid, gid }: Stats, path: string): void {
  const now = fstatSync(fd);
  if (now.uid === uid && now.gid === gid) return;
  try {
    fchownSync(fd, uid, gid);
  } catch (cause) {
    throw refusal('OWNER_NOT_KEPT', path, `this user may not give a file to its owner, ${uid}:${gid}`, { cause });
  }
}

/** Makes a rename outlast a power cut, where the system has a way to. */
function syncFolder(folder: string): void {
  let fd: number | undefined;
  try {
    fsyncSync((fd = openSync(folder, 'r')));
  } catch (error) {
    // Windows and some network file systems cannot do it, and nor can a user who may not list the folder.
    const { code = '' } = error as NodeJS.ErrnoException;
    if (!['EPERM', 'EISDIR', 'EINVAL', 'ENOTSUP', 'EACCES'].includes(code)) throw error;
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}
