import { Buffer } from 'node:buffer';
import { existsSync, fstatSync, openSync, readSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { TieError } from '@perltie/tie';
import { digestOf } from './digest.js';
import { followLinks } from './links.js';
import { closing, ifPossible } from './system.js';

const PIECE_SIZE = 65536;

/** Where in `folder` the new contents of `target` are kept while they are written in place. */
export function copyPathOf(target: string, folder: string): string {
  // Beside the file, the name must hold wherever the folder is moved or mounted.
  const key = folder === dirname(target) ? basename(target) : target;
  return join(folder, `.perltie-${digestOf(key)}.new`);
}

/** The bytes of a file between two offsets. Each piece overwrites the last. */
export function* piecesOf(fd: number, start: number, end: number): Iterable<Uint8Array> {
  const buffer = Buffer.allocUnsafe(PIECE_SIZE);
  for (let offset = start; offset < end;) {
    const count = readSync(fd, buffer, 0, Math.min(PIECE_SIZE, end - offset), offset);
    if (!count) return;
    offset += count;
    yield buffer.subarray(0, count);
  }
}

function areEqual(first: number, second: number): boolean {
  let offset = 0;
  for (const piece of piecesOf(first, 0, Infinity)) {
    const [other] = piecesOf(second, offset, (offset += piece.length));
    if (!other || Buffer.compare(other, piece)) return false;
  }
  return offset === fstatSync(second).size;
}

export function interrupted(path: string, copy: string, cause?: unknown): TieError {
  const message =
    `A save of '${path}' was cut short, so it may be part old and part new. The new contents are whole in ` +
    `'${copy}': copy them into the file if you want them, and delete that copy`;
  return new TieError('INTERRUPTED', message, cause ? { cause } : undefined);
}

/** The copy that a write in place keeps while it goes on, and leaves if it is cut short. */
export function findCopy(path: string, inPlace: boolean): string | undefined {
  const target = followLinks(path);
  const folders = inPlace ? [dirname(target), tmpdir()] : [dirname(target)];
  return folders.map((folder) => copyPathOf(target, folder)).find((copy) => existsSync(copy));
}

/**
 * Throws `INTERRUPTED` if a write in place has left the file unfinished. Call it with the lock held. It does not finish
 * the write itself, since someone may have mended or changed the file by now.
 */
export function checkWhole(path: string, inPlace: boolean): void {
  const copy = findCopy(path, inPlace);
  if (!copy) return;
  const isFinished = ifPossible(() =>
    closing(openSync(copy, 'r'), (wanted) => closing(openSync(path, 'r'), (found) => areEqual(wanted, found))),
  );
  if (!isFinished) throw interrupted(path, copy);
  ifPossible(() => unlinkSync(copy));
}
