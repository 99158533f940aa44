import { STANDS_FOR, type Key } from '@perltie/deep-view';
import { membersOf } from './contents.js';
import type { WatchedPart } from './watched-part.js';

/** Where a part was seen. It may have moved since, so a link is checked whenever it is used. */
export interface Link {
  readonly parent: WatchedPart;
  /** None in a Map or Set. */
  key: Key | undefined;
  /** The change that put it there, or 0. Places from one change share one object in a copy, and so count as one. */
  origin: number;
}

/** A way from the top to a part. Where it enters a Map or Set, it ends at that `whole`. */
export interface Place {
  readonly path: Key[];
  readonly whole?: WatchedPart;
  /** A copy of the `whole`, from before a change. */
  before?: unknown;
}

function leadsTo({ source }: WatchedPart, { parent, key }: Link): boolean {
  if (key === undefined) return membersOf(parent.source).includes(source);
  const found = parent.source[key];
  return found === source || (found !== undefined && found === source[STANDS_FOR]);
}

/** Whether a link holds, if need be after following its element to a new index. */
function mend(part: WatchedPart, link: Link): boolean {
  if (leadsTo(part, link)) return true;
  const array = link.parent.source;
  if (!Array.isArray(array)) return false;
  const taken = (index: number): boolean => part.links.some(({ parent, key }) => parent === link.parent && key === index);
  let index = array.indexOf(part.source);
  while (index >= 0 && taken(index)) index = array.indexOf(part.source, index + 1);
  link.key = index;
  return index >= 0;
}

/** Notes that `part` is at `key` in `parent`. The latest link comes first. */
export function link(part: WatchedPart, parent: WatchedPart, key: Key | undefined, origin?: number): void {
  let { links } = part;
  if (!links.length) return void (part.links = [{ parent, key, origin: origin ?? 0 }]);
  let index = links.findIndex((old) => old.parent === parent && old.key === key);
  if (index < 0) index = links.findIndex((old) => old.parent === parent && !leadsTo(part, old));
  if (index < 0) {
    // Now and then, let go of the parents that have left the data.
    if (links.length > 2 && Number.isInteger(Math.log2(links.length))) {
      links = part.links = links.filter((old) => placesOf(old.parent).length);
    }
    index = links.push({ parent, key, origin: 0 }) - 1;
  }
  const found = links[index];
  links[index] = links[0];
  links[0] = found;
  found.key = key;
  found.origin = origin ?? found.origin;
}

/** The places of a part. `met` collects it and its ancestors. */
function placesOf(part: WatchedPart, met: Map<WatchedPart, Place[]> = new Map()): Place[] {
  // A second way through the same ancestor adds one place, so that no web of links has countless paths.
  if (met.has(part)) return met.get(part)!.slice(0, 1);
  const places: Place[] = part.isRoot ? [{ path: [] }] : [];
  met.set(part, part.isRoot ? places : []);
  if (part.isRoot) return places;
  const origins: number[] = [];
  part.links = part.links.filter((old) => mend(part, old));
  for (const { parent, key, origin } of part.links) {
    const above = origins.includes(origin) ? [] : placesOf(parent, met);
    if (above.length) origins.push(origin);
    for (const { path, whole } of above) {
      places.push(whole || key === undefined ? { path, whole: whole ?? parent } : { path: [...path, key] });
    }
  }
  met.set(part, places);
  return places;
}

/** Where a part is. `ancestors` are the sources of the part and of all that contains it. */
export interface Location {
  readonly places: Place[];
  readonly ancestors: unknown[];
}

/** Deeper than this, a chain of single links may be a cycle. */
const LONGEST_CHAIN = 100;

export function locate(part: WatchedPart): Location {
  // As a rule there is one way up, and following it is much faster than a search.
  const path: Key[] = [];
  const ancestors: unknown[] = [part.source];
  for (let at = part; path.length < LONGEST_CHAIN; ) {
    if (at.isRoot) return { places: [{ path: path.reverse() }], ancestors };
    const only = at.links[0];
    if (at.links.length !== 1 || only.key === undefined || !leadsTo(at, only)) break;
    path.push(only.key);
    ancestors.push((at = only.parent).source);
  }
  const met = new Map<WatchedPart, Place[]>();
  return { places: placesOf(part, met), ancestors: Array.from(met.keys(), ({ source }) => source) };
}
