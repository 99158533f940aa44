// FIRSTKEY and NEXTKEY in terms of KEYS, for ported code that calls or overrides them.
import { cursors } from '@perltie/tie/kind';

interface Listable {
  readonly storage: Map<string, unknown>;
  KEYS(): Iterable<string>;
}

function advance(hash: Listable): string | undefined {
  const cursor = cursors.get(hash);
  return cursor && (cursor.last = cursor.keys.next().value);
}

export function firstKey(hash: Listable): string | undefined {
  cursors.set(hash, { keys: hash.KEYS()[Symbol.iterator]() });
  return advance(hash);
}

export function nextKey(hash: Listable, lastKey: string): string | undefined {
  // Another walk came between. A key that is not ours, as from a subclass that renames keys, is ignored as in Perl.
  if (cursors.get(hash)?.last !== lastKey && hash.storage.has(lastKey)) {
    for (let key = firstKey(hash); key !== undefined && key !== lastKey; ) key = advance(hash);
  }
  return advance(hash);
}
