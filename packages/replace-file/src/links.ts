import { lstatSync, readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';

/** The absolute path, free of symbolic links, that a write to `path` would reach. Only its folder has to exist. */
export function followLinks(path: string): string {
  try {
    // The other `realpathSync` drops `link/..` without looking where the link leads.
    return realpathSync.native(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  }
  const folder = realpathSync.native(dirname(path));
  const entry = join(folder, basename(path));
  if (!lstatSync(entry, { throwIfNoEntry: false })?.isSymbolicLink()) return entry;
  const link = readlinkSync(entry);
  return followLinks(isAbsolute(link) ? link : folder + sep + link);
}
