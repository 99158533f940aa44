import type { Key } from '@perltie/deep-view';
import type { Link } from './links.js';
import type { WatchedPart } from './watched-part.js';

/** A way from the top to a part. Where it enters a Map, a Set or a default that is no key yet, it ends at that `whole`. */
export interface Place {
  readonly path: Key[];
  readonly whole?: WatchedPart;
  /** Whether the `whole` is such a default. */
  readonly missing?: boolean;
  /** A copy of the `whole`, from before a change. */
  before?: unknown;
}

/** Where a part is. `ancestors` are the sources of the part and of all that contains it. */
export interface Location {
  readonly places: Place[];
  readonly ancestors: unknown[];
}

/** Deeper than this, a chain of links may be a cycle. */
const LONGEST_CHAIN = 100;

const MOST_REPEATED = 8;

const isMissing = (part: WatchedPart, { parent, key }: Link): boolean =>
  parent.stacked && part.isDefault && !Object.hasOwn(parent.source, key!);

/** Notes that `part` is at `key` in `parent`. */
export function link(
  part: WatchedPart,
  parent: WatchedPart,
  key: Key | undefined,
  origin?: number,
  renew?: boolean,
): void {
  const { links } = part;
  // A way back up, as from a child to its parent, is no place.
  if (links.latest || part.isRoot) {
    for (let at: WatchedPart | undefined = parent, depth = 0; at && depth < LONGEST_CHAIN; depth++) {
      if (at === part) return;
      const up: Link | undefined = at.links.latest;
      at = up && at.links.holds(up) ? up.parent : undefined;
    }
  }
  // Each time the links have doubled, let go of the parents that have left the data.
  if (links.note(parent, key, origin, renew) && links.all.length > 2 && Number.isInteger(Math.log2(links.all.length))) {
    links.keep((old) => old === links.latest || placesOf(old.parent).length > 0);
  }
}

/** The places of a part. `met` collects it and its ancestors. */
function placesOf(part: WatchedPart, met: Map<WatchedPart, Place[]> = new Map()): Place[] {
  const known = met.get(part);
  // In a web of links the paths are countless, so there a second way through the same ancestor adds only one.
  if (known) return known.length > MOST_REPEATED ? known.slice(0, 1) : known;
  // Until its places are known, a way back to this part is a cycle, and leads nowhere.
  met.set(part, part.isRoot ? [{ path: [] }] : []);
  if (part.isRoot) return met.get(part)!;
  const places: Place[] = [];
  const { links } = part;
  links.keep((old) => links.mend(old));
  const origins = new Set<number>();
  for (const way of links.latest ? new Set([links.latest, ...links.all]) : []) {
    const { parent, key, origin } = way;
    const above = origins.has(origin) ? [] : placesOf(parent, met);
    if (above.length) origins.add(origin);
    for (const place of above) {
      if (place.whole) places.push({ ...place });
      else if (key === undefined) places.push({ path: place.path, whole: parent });
      else places.push({ path: [...place.path, key], ...(isMissing(part, way) && { whole: part, missing: true }) });
    }
  }
  met.set(part, places);
  return places;
}

export function locate(part: WatchedPart): Location {
  // As a rule there is one way up, and following it is much faster than a search.
  const path: Key[] = [];
  const ancestors: unknown[] = [part.source];
  for (let at = part; path.length < LONGEST_CHAIN;) {
    if (at.isRoot) return { places: [{ path: path.reverse() }], ancestors };
    const { links } = at;
    const only = links.latest!;
    if (links.all.length !== 1 || only.key === undefined || !links.holds(only) || isMissing(at, only)) break;
    path.push(only.key);
    ancestors.push((at = only.parent).source);
  }
  const met = new Map<WatchedPart, Place[]>();
  return { places: placesOf(part, met), ancestors: Array.from(met.keys(), ({ source }) => source) };
}
