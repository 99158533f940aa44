import { lstatSync, readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { hasCode } from './system.js';

/** The absolute path, free of symbolic links, that a write to `path` would reach. It need not exist. */
export function followLinks(path: string): string {
  try {
    // The other `realpathSync` drops `link/..` without looking where the link leads.
    return realpathSync.native(path);
  } catch (error) {
    if (!hasCode(error, ['ENOENT']) || dirname(path) === path || basename(path) === '..') throw error;
  }
  const folder = followLinks(dirname(path));
  const entry = join(folder, basename(path));
  if (!lstatSync(entry, { throwIfNoEntry: false })?.isSymbolicLink()) return entry;
  const link = readlinkSync(entry);
  return followLinks(isAbsolute(link) ? link : folder + sep + link);
}
