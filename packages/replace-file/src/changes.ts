import { fstatSync, readFileSync, statSync } from 'node:fs';

/** Stands for one version of a file. Compare two with `===`. */
export type Stamp = string;

/**
 * The stamp of the file at a path or a descriptor, or `undefined` if there is none. It changes when the file is written
 * or replaced, but not when its mode or owner is set. The clock of a file system ticks only every few milliseconds, so
 * a write that follows another within one tick, and keeps the size, may keep the stamp too.
 */
export function stampOf(file: number): Stamp;
export function stampOf(file: string): Stamp | undefined;
export function stampOf(file: string | number): Stamp | undefined {
  const options = { bigint: true, throwIfNoEntry: false } as const;
  const stats = typeof file === 'number' ? fstatSync(file, options) : statSync(file, options);
  return stats && `${stats.dev}:${stats.ino}:${stats.size}:${stats.mtimeNs}`;
}

/** Whether the file at `path` is gone, or no longer holds `contents`. Unlike a stamp, this is exact. */
export function hasChanged(path: string, contents: Uint8Array): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  return !stats?.isFile() || stats.size !== contents.length || !readFileSync(path).equals(contents);
}
