// FIRSTKEY and NEXTKEY in terms of KEYS, for ported code that calls or overrides them.
import { cursors, isStandard, type Cursor } from '@perltie/tie/kind';

interface Listable {
  readonly storage: Map<string, unknown>;
  KEYS(): Iterable<string>;
}

/** The keys as they are now, less those that are deleted before their turn. */
function* keysOf(hash: Listable): Generator<string, undefined> {
  for (const key of hash.KEYS()) if (!isStandard(hash.KEYS) || hash.storage.has(key)) yield key;
}

const advance = (cursor: Cursor): string | undefined => (cursor.last = cursor.keys.next().value);

/** The key after `lastKey`, or the first key of a new walk. */
export function step(hash: Listable, lastKey?: string): string | undefined {
  let cursor = cursors.get(hash);
  // Start again if another walk came between. A key that is not ours, as when a subclass renames keys, is ignored as in Perl.
  if (lastKey === undefined || (cursor?.last !== lastKey && hash.storage.has(lastKey))) {
    cursors.set(hash, (cursor = { keys: keysOf(hash) }));
    while (cursor.last !== lastKey && advance(cursor) !== undefined);
  }
  return cursor && advance(cursor);
}
