import { cursors, isDefined, isStandard, isStd, live, type Binding, type Cursor } from '@perltie/tie/kind';
import type { HashHooks } from './hooks.js';
import { keyAfter, usesKeys } from './keys.js';

/** Steps with `FIRSTKEY` and `NEXTKEY`. The Std ones keep one cursor, so each step swaps this walk's in. */
function* stepByHand(binding: Binding<HashHooks>): Generator<string> {
  let mine: Cursor | undefined;
  for (let key: string | undefined; ;) {
    const object = live(binding.object);
    const other = cursors.get(object);
    cursors.set(object, mine);
    key = keyAfter(object, key);
    mine = cursors.get(object);
    cursors.set(object, other ?? mine);
    if (key == null) return;
    yield `${key}`;
  }
}

/** Whether a listed key is still there. A Std class's own list is checked without troubling a subclass's hook. */
function remains(object: HashHooks, key: string): boolean {
  if (isStandard(object.KEYS) && isStd(object)) return (object.storage as Map<string, unknown>).has(key);
  return !isDefined(object.EXISTS) || object.EXISTS(key);
}

function* followKeys(binding: Binding<HashHooks>): Generator<string> {
  const keys = live(binding.object).KEYS!();
  // A generator is read as far as needed. Anything else may be live, and shift or grow under the loop that changes it.
  const lazy = (keys as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === 'Generator';
  const seen = new Set<string>();
  for (const given of lazy ? keys : [...keys]) {
    const key = `${given}`;
    const object = live(binding.object);
    if (!seen.has(key) && (lazy || remains(object, key))) yield key;
    seen.add(key);
  }
}

/** The keys one at a time, for a loop that may change the hash or walk it again meanwhile. */
export const walk = (binding: Binding<HashHooks>): Generator<string> =>
  usesKeys(live(binding.object)) ? followKeys(binding) : stepByHand(binding);
