import type { Tied } from '@perltie/tie';
import { bindingOf, live, needs } from '@perltie/tie/kind';
import type { HashBinding } from './binding.js';
import type { HashContents, HashHooks } from './hooks.js';
import { deleteEachKey } from './keys.js';

/** A tied hash, also where its type no longer says so. */
type Hash<V> = Readonly<Record<string, V>>;

const objectOf = <V>(hash: object): HashHooks<V> => live(bindingOf<HashHooks<V>>(hash, 'hash').object);

/** The object of a hash that is about to lose keys, which makes a remembered listing stale. */
function objectForRemoval(hash: object): HashHooks {
  (bindingOf(hash, 'hash') as HashBinding).listed?.clear();
  return objectOf(hash);
}

/** Removes every key, with one `CLEAR`: Perl's `%h = ()`. */
export function clear(hash: object): void {
  const object = objectForRemoval(hash);
  if (object.CLEAR) object.CLEAR();
  else deleteEachKey(object);
}

/** Deletes a key, and returns what `DELETE` returned: Perl's `delete $h{key}`. */
export function remove<R>(hash: Tied<{ DELETE?(key: string): R }>, key: string | number): R;
export function remove(hash: object, key: string | number): unknown;
export function remove(hash: object, key: string | number): unknown {
  return needs(objectForRemoval(hash), 'DELETE').DELETE(`${key}`);
}

/** `SCALAR()`, or without that hook 1 or 0 for whether the hash has keys: Perl's `scalar %h`. */
export function scalar(hash: object): number {
  const object = objectOf(hash);
  return object.SCALAR ? object.SCALAR() : Number(needs(object, 'FIRSTKEY').FIRSTKEY() != null);
}

/** Walks over `[key, value]` pairs, and calls no hook before its pair is asked for: Perl's `each %h`. */
export function each<V>(hash: Hash<V>): IterableIterator<[string, V]>;
export function each(hash: object): IterableIterator<[string, unknown]>;
export function* each(hash: object): IterableIterator<[string, unknown]> {
  const binding = bindingOf<HashHooks & { '~walk'?: unknown }>(hash, 'hash');
  let place: unknown;
  // A standard hash remembers one walk. Swapping ours in for each step lets any number of them be under way.
  const step = (lastKey?: string): string | undefined => {
    const object = live(binding.object);
    const other = object['~walk'];
    if (place) object['~walk'] = place;
    const key =
      lastKey === undefined ? needs(object, 'FIRSTKEY').FIRSTKEY() : needs(object, 'NEXTKEY').NEXTKEY(lastKey);
    place = object['~walk'];
    if (other) object['~walk'] = other;
    return key;
  };
  for (let key = step(); key != null; key = step(key)) yield [`${key}`, needs(binding.object, 'FETCH').FETCH(`${key}`)];
}

/** Replaces the contents, with `CLEAR` and then a `STORE` for each key: Perl's `%h = (...)`. */
export function assign<V>(hash: Hash<V>, contents: HashContents<NoInfer<V>>): void {
  const object = needs(objectOf<V>(hash), 'STORE');
  if (!contents || typeof contents !== 'object') throw new TypeError('assign needs an object or [key, value] pairs');
  // Read first: the contents may be the hash itself, or depend on it.
  const pairs = Symbol.iterator in contents ? [...new Map(contents)] : Object.entries(contents);
  clear(hash);
  for (const [key, value] of pairs) object.STORE(`${key}`, value);
}
