import { isAbsolute, join, normalize, sep } from 'node:path';
import type { Budget } from '../basics/budget.js';
import { refuse } from '../basics/refusal.js';
import { compileWildcard, hasWildcard } from '../basics/wildcards.js';
import { below, list, type Disk, type Entry } from './disk.js';

/** httpd's limit for includes within includes, and for folders within an included folder. */
export const MAX_INCLUDE_DEPTH = 128;

/** A file, and the path by which the server finds it. */
export interface Found {
  readonly path: string;
  readonly entry: Entry;
}

/** A path as httpd takes it from a directive. `..` is removed before any link is followed, and a last `/` stays. */
export const against = (base: string, path: string): string => (isAbsolute(path) ? normalize(path) : join(base, path));

/** One search for the files that an `Include` names. */
class Search {
  readonly found: Found[] = [];
  readonly #disk: Disk;
  readonly #budget: Budget;
  readonly #optional: boolean;

  constructor(disk: Disk, budget: Budget, optional: boolean) {
    this.#disk = disk;
    this.#budget = budget;
    this.#optional = optional;
  }

  /** Takes what `parts` lead to from `base`. Only they can be patterns, whatever `base` is called. */
  match(base: string, parts: readonly string[]): void {
    const at = parts.findIndex(hasWildcard);
    const path = normalize([base, ...(at < 0 ? parts : parts.slice(0, at))].join(sep));
    const entry = this.#disk.find(path);
    if (at < 0) return this.#take(path, entry, []);
    if (!entry) return this.#miss(`the folder ${path} does not exist`);
    if (entry.kind !== 'folder') refuse('MISSING_FILE', `${path} is not a folder`);

    const rest = parts.slice(at + 1);
    const matches = this.#select(entry, parts[at], rest.length > 0);
    if (!matches.length) this.#miss(`nothing in ${path} matches ${parts[at]}`);
    for (const match of matches) {
      if (rest.length) this.match(below(path, match.name), rest);
      else this.#take(below(path, match.name), this.#disk.follow(match), []);
    }
  }

  #select(folder: Entry, pattern: string, foldersOnly: boolean): Entry[] {
    const matches = compileWildcard(pattern);
    const wantsDot = /^\\?\./.test(pattern);
    this.#budget.spendNames(list(folder).length);
    return list(folder).filter(({ name, kind }) => {
      // In the middle of a pattern, httpd passes over a link to a folder.
      return (wantsDot || !name.startsWith('.')) && (!foldersOnly || kind === 'folder') && matches(name);
    });
  }

  /** Takes a file, or all that is in a folder. `outer` are the folders that are being read whole around it. */
  #take(path: string, entry: Entry | undefined, outer: readonly Entry[]): void {
    this.#budget.spendEntry();
    // httpd's one exception to "regular files only", used to switch an include off.
    if (path === '/dev/null') return;
    if (!entry) return this.#miss(`${path} does not exist, or is a link to nothing`);
    if (entry.kind !== 'folder') return void this.found.push({ path, entry });
    if (outer.includes(entry)) refuse('LOOP', `${path} is a link to a folder that holds it`);
    if (outer.length === MAX_INCLUDE_DEPTH) refuse('TOO_DEEP', `folders are nested more than ${outer.length} deep`);
    const inner = [...outer, entry];
    for (const child of list(entry)) this.#take(below(path, child.name), this.#disk.follow(child), inner);
  }

  #miss(cause: string): void {
    if (!this.#optional) refuse('MISSING_FILE', cause);
  }
}

/** The files that an `Include` of `pattern` reads, in order. With `optional`, what is missing is passed over. */
export function findIncluded(disk: Disk, budget: Budget, base: string, pattern: string, optional: boolean): Found[] {
  const search = new Search(disk, budget, optional);
  const [first, ...rest] = normalize(pattern).split(sep);
  if (isAbsolute(pattern)) search.match(first + sep, rest);
  else search.match(base, [first, ...rest]);
  return search.found;
}
