import { bindings } from './binding.js';
import { isDefined, live } from './hooks.js';
import { DISPOSE } from './life-cycle.js';
import { put, setterOf, tagOf } from './properties.js';
import type { Properties } from './proxy-binding.js';

/** A change that lasts for a scope. Leaving a `using` block undoes it. */
export interface Local extends Disposable {
  /** Undoes the change. Later calls do nothing. */
  restore(): void;
}

type Undo = () => void;

/** A tied hash may have no hook to tell whether a key is there, or none to remove it. Its value is then all there is. */
function mayHold(object: Properties, key: PropertyKey): boolean {
  const binding = bindings.get(object);
  if (binding?.kind !== 'hash') return false;
  const hooks = live(binding.object) as Record<string, object | undefined>;
  return !isDefined(hooks.DELETE) || (!isDefined(hooks.EXISTS) && !(key in {}) && object[key] !== undefined);
}

function setKey(object: Properties, key: PropertyKey, value: unknown): Undo {
  const had = Object.hasOwn(object, key) || !!setterOf(Object.getPrototypeOf(object), key) || mayHold(object, key);
  const previous = had ? object[key] : undefined;
  const size = Array.isArray(object) ? object.length : Infinity;
  put(object, key, value);
  return () => {
    if (had) put(object, key, previous);
    // An index past the end made the array longer. What was added after it since stays.
    else if (Number(String(key)) >= size && Number(key) + 1 === object.length) object.length = size;
    else delete object[key];
  };
}

function refillArray(array: unknown[], contents: unknown[]): void {
  array.length = 0;
  contents.forEach((value, index) => (array[index] = value));
  if (!(contents.length - 1 in contents)) array.length = contents.length;
}

/** A new length, or a class that sorts or drops elements, changes more than the one key. Then all is brought back. */
function setInArray(array: unknown[], key: PropertyKey, value: unknown): Undo {
  const before = array.slice();
  const undo = setKey(array as unknown as Properties, key, value);
  const kept = (old: unknown, index: number): boolean => `${index}` === String(key) || Object.is(old, array[index]);
  const grown = Number(String(key)) >= before.length ? Number(key) + 1 : before.length;
  return key !== 'length' && array.length === grown && before.every(kept) ? undo : () => refillArray(array, before);
}

function emptyArray(array: unknown[]): Undo {
  const before = array.slice();
  array.length = 0;
  return () => refillArray(array, before);
}

function emptyHash(hash: Properties): Undo {
  // A plain object's getters come back as getters. Values are assigned, since Vue and the like see nothing else.
  const before = Object.keys(hash).map((key): [string, PropertyDescriptor] => [
    key,
    bindings.has(hash) ? { value: hash[key], writable: true } : Object.getOwnPropertyDescriptor(hash, key)!,
  ]);
  const empty = (): void => Object.keys(hash).forEach((key) => delete hash[key]);
  const refill = (entries: typeof before): void =>
    entries.forEach(([key, old]) => (old.writable ? put(hash, key, old.value) : Object.defineProperty(hash, key, old)));
  try {
    empty();
  } catch (error) {
    refill(before.filter(([key]) => !Object.hasOwn(hash, key)));
    throw error;
  }
  return () => {
    empty();
    refill(before);
  };
}

function change(target: object, args: unknown[]): Undo {
  if (Object(target) !== target) throw new TypeError(`local needs an object or an array, not ${String(target)}`);
  const kind = bindings.get(target)?.kind ?? tagOf(target);
  // A property of a Map is none of its entries.
  if (/^(Weak)?(Map|Set)$/.test(kind)) throw new TypeError(`local needs an object or an array, not a ${kind}`);
  const [key, value] = args as [PropertyKey, unknown];
  if (args.length === 2)
    return Array.isArray(target) ? setInArray(target, key, value) : setKey(target as Properties, key, value);
  if (args.length) throw new TypeError('local takes a key and a value, or neither');
  if (Array.isArray(target)) return emptyArray(target);
  if (kind !== 'hash' && kind !== 'Object') throw new TypeError(`local can empty an object or an array, not a ${kind}`);
  return emptyHash(target as Properties);
}

/** Empties an object or array, plain or tied, for a scope, and then brings its contents back. */
export function local(target: object): Local;
/** Sets a key, an index or a scalar's `value` for a scope, and then restores it, or its absence. */
export function local<T extends object, Key extends keyof T>(target: T, key: Key, value: T[Key]): Local;
export function local(target: object, ...args: unknown[]): Local {
  let undo: Undo | undefined = change(target, args);
  const restore = (): void => {
    // Kept until it has worked, so that a failure can be tried again.
    undo?.();
    undo = undefined;
  };
  return { restore, [DISPOSE as typeof Symbol.dispose]: restore } as Local;
}
