// Node has no lseek, so the offset of a descriptor has to be found in other ways.
import { constants, fstatSync, readFileSync, readSync } from 'node:fs';

/** What Linux tells about a descriptor; `undefined` on other systems. */
export function describe(fd: number): { offset: number; append: boolean } | undefined {
  let text;
  try {
    text = readFileSync(`/proc/self/fdinfo/${fd}`, 'latin1');
  } catch {
    return undefined;
  }
  const match = /^pos:\s*(\d+)\nflags:\s*(\d+)/.exec(text);
  return match ? { offset: Number(match[1]), append: !!(parseInt(match[2], 8) & constants.O_APPEND) } : undefined;
}

/** Moves the offset to the end by reading, and returns where it was; `undefined` if the descriptor cannot be read. */
export function readToEnd(fd: number): number | undefined {
  const { size } = fstatSync(fd);
  // A device has no size, and may have no end.
  if (!size) return undefined;
  const scratch = new Uint8Array(65536);
  let left = 0;
  try {
    for (let count; (count = readSync(fd, scratch, 0, scratch.length, null));) left += count;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EBADF') return undefined;
    throw error;
  }
  return Math.max(0, size - left);
}
