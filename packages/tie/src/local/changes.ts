// The changes that `local` can make, each with the way to take it back.
import { isIndex } from '../arrays.js';
import { bindings } from '../binding.js';
import { checkpoint } from '../checkpoint.js';
import { isDefined, live } from '../hooks.js';
import { put, setterOf } from '../properties.js';
import type { Properties } from '../target.js';

export interface Change {
  /** The keys that `undo` touches; `undefined` for all of them. */
  readonly keys?: PropertyKey[];
  undo(): void;
}

type Key = string | symbol;

/**
 * The way back to what `target` holds now. `write` goes through the hooks, so that a class hears of it.
 * But its `STORE` may encode a value a second time, so the exact data is then put back too.
 */
function wayBack(target: object, write: () => void, key?: string): () => void {
  const restoreData = checkpoint(bindings.get(target)?.object, key);
  return () => {
    try {
      write();
    } finally {
      restoreData();
    }
  };
}

/** The way back to the value that a key has now. */
function wayBackToValue(object: Properties, key: Key): () => void {
  const previous = object[key];
  const write = (): void => put(object, key, previous);
  return typeof key === 'symbol' ? write : wayBack(object, write, key);
}

function hashHooks(object: object): Record<string, object | undefined> | undefined {
  const binding = bindings.get(object);
  return binding?.kind === 'hash' ? (live(binding.object) as Record<string, object | undefined>) : undefined;
}

/** Whether the way back is to assign the key, rather than to delete it. */
function holds(object: Properties, key: Key): boolean {
  if (Object.hasOwn(object, key) || setterOf(Object.getPrototypeOf(object), key)) return true;
  const hooks = hashHooks(object);
  if (!hooks) return false;
  // A tied hash may have no hook to remove a key, or none to tell whether it is there. Its value is then all there is.
  if (!isDefined(hooks.DELETE)) return true;
  return !isDefined(hooks.EXISTS) && !(key in Object.prototype) && object[key] !== undefined;
}

function canDelete(object: Properties, key: Key): boolean {
  const hooks = hashHooks(object);
  return hooks ? isDefined(hooks.DELETE) : !setterOf(object, key);
}

export function setKey(object: Properties, key: Key, value: unknown): Change {
  const undo = holds(object, key) ? wayBackToValue(object, key) : () => delete object[key];
  put(object, key, value);
  // What keeps only text, as `process.env` does, can say "no value" only by having no such key.
  if (value === undefined && object[key] === 'undefined' && canDelete(object, key)) delete object[key];
  return { keys: [key], undo };
}

/** The way back to the elements that an array has now. */
function refilling(array: unknown[], contents: unknown[]): () => void {
  return wayBack(array, () => {
    array.length = 0;
    contents.forEach((value, index) => (array[index] = value));
    if (!(contents.length - 1 in contents)) array.length = contents.length;
  });
}

export function setInArray(array: unknown[], key: Key, value: unknown): Change {
  const before = array.slice();
  const refill = refilling(array, before);
  const change = setKey(array as unknown as Properties, key, value);
  const index = isIndex(key) ? Number(key) : -1;
  const size = Math.max(before.length, index + 1);
  const othersStayed = before.every((old, at) => at === index || Object.is(old, array[at]));
  // A new length, or a class that sorts or drops elements, changes more than the one key.
  if (key === 'length' || array.length !== size || !othersStayed) return { undo: refill };
  if (size === before.length) return change;
  return {
    keys: [key, 'length'],
    undo() {
      // What was added after the element since stays.
      if (array.length === size) array.length = before.length;
      else change.undo();
    },
  };
}

export function emptyArray(array: unknown[]): Change {
  const undo = refilling(array, array.slice());
  array.length = 0;
  return { undo };
}

export function emptyHash(hash: Properties): Change {
  // A plain object's getters come back as getters. Values are assigned, since Vue and the like see nothing else.
  const before = Object.keys(hash).map((key): [string, PropertyDescriptor] => [
    key,
    bindings.has(hash) ? { value: hash[key], writable: true } : Object.getOwnPropertyDescriptor(hash, key)!,
  ]);
  const empty = (): void => Object.keys(hash).forEach((key) => delete hash[key]);
  const refill = (entries: typeof before): void => {
    for (const [key, old] of entries) {
      if (old.writable) put(hash, key, old.value);
      else Object.defineProperty(hash, key, old);
    }
  };
  const refillDeleted = wayBack(hash, () => refill(before.filter(([key]) => !Object.hasOwn(hash, key))));
  const undo = wayBack(hash, () => {
    empty();
    refill(before);
  });
  try {
    empty();
  } catch (error) {
    refillDeleted();
    throw error;
  }
  return { undo };
}
