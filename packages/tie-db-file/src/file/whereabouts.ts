import { existsSync, fstatSync, readdirSync, realpathSync, rmSync, statSync, type BigIntStats } from 'node:fs';
import { IN_MEMORY } from '../options.js';

const identityOf = (stats: BigIntStats): string => `${stats.dev}:${stats.ino}`;

/** The same for every path to one file; `undefined` if there is no file. */
export function identify(path: string): string | undefined {
  const stats = path === IN_MEMORY ? undefined : statSync(path, { bigint: true, throwIfNoEntry: false });
  // Some file systems have no inode numbers.
  return stats && (stats.ino ? identityOf(stats) : realpathSync(path));
}

/** SQLite's own descriptor for a file. One of ours would drop this process's locks when it was closed. */
function findDescriptor(identity: string): number | undefined {
  const descriptors = existsSync('/dev/fd') ? readdirSync('/dev/fd').map(Number) : [];
  return descriptors.find((descriptor) => {
    try {
      return identityOf(fstatSync(descriptor, { bigint: true })) === identity;
    } catch {
      // The listing's own descriptor has been closed by now.
      return false;
    }
  });
}

/** What has become of a file since it was opened. POSIX lets it be renamed or deleted meanwhile. */
export class Whereabouts {
  /** Whether a check has found that the path no longer leads to the file. */
  hasMoved = false;
  readonly #path: string;
  readonly #identity: string;
  #descriptor: number | undefined;

  constructor(path: string) {
    this.#path = realpathSync(path);
    this.#identity = identify(path)!;
  }

  /** Whether the file has no name any more. Unless `thorough`, it takes any file at the path for the right one. */
  isDeleted(thorough: boolean): boolean {
    if (!this.hasMoved) {
      if (existsSync(this.#path) && (!thorough || identify(this.#path) === this.#identity)) return false;
      this.#descriptor = findDescriptor(this.#identity);
      this.hasMoved = true;
    }
    return this.#descriptor === undefined || fstatSync(this.#descriptor).nlink === 0;
  }

  get logSize(): number {
    return statSync(`${this.#path}-wal`, { throwIfNoEntry: false })?.size ?? 0;
  }

  /** Removes the emptied log that SQLite leaves under the old name of a file that has moved. */
  removeStrayLog(): void {
    const log = `${this.#path}-wal`;
    if (!existsSync(log) || existsSync(this.#path) || statSync(log).size) return;
    for (const suffix of ['-wal', '-shm']) rmSync(this.#path + suffix, { force: true });
  }
}
