/** The keys that a walk has yet to pass, in reverse: the last is the one it gave out most recently. */
export type Walk = string[];

// A walk that is given up never says so, hence only this many are remembered.
const REMEMBERED = 32;

/** The keys as they are now, in the order of a plain object: integers ascending, then the rest as they were added. */
export function startWalk(storage: Map<string, unknown>): Walk {
  const keys = [...storage.keys()];
  const mayHoldIntegers = keys.some((key) => key.charCodeAt(0) < 58);
  return (mayHoldIntegers ? Object.keys(Object.fromEntries(storage)) : keys).reverse();
}

/** Takes the walk that stands at `lastKey` from among the open ones, and moves it past that key. */
export function resumeWalk(open: Walk[], storage: Map<string, unknown>, lastKey: string): Walk {
  let walk = open.pop() ?? [];
  if (walk.at(-1) !== lastKey) {
    open.push(walk);
    const index = open.findLastIndex((other) => other.at(-1) === lastKey);
    if (index < 0 && storage.has(lastKey)) {
      walk = startWalk(storage);
      walk.length = walk.indexOf(lastKey) + 1;
    } else {
      // For a key we never gave out, as from a subclass that renames keys, -1 picks the latest walk, as Perl does.
      walk = open.splice(index, 1)[0];
    }
  }
  walk.pop();
  return walk;
}

/** The walk's next key that has not been deleted since it began. A walk that has one stays open. */
export function continueWalk(open: Walk[], storage: Map<string, unknown>, walk: Walk): string | undefined {
  while (walk.length && !storage.has(walk.at(-1)!)) walk.pop();
  if (walk.length && open.push(walk) > REMEMBERED) open.shift();
  return walk.at(-1);
}
