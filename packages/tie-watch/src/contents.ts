import { shapeOf, type Key } from '@perltie/deep-view';
import { tied } from '@perltie/tie-hash';

export type Properties = Record<Key, unknown>;

type Replace = (value: unknown) => unknown;

const keysOf = (object: object): Key[] =>
  Reflect.ownKeys(object)
    .filter((key) => ({}).propertyIsEnumerable.call(object, key))
    .map((key) => (Array.isArray(object) && `${+String(key) >>> 0}` === key ? +key : key));

/** The keys that hold a value, and do not compute one. */
export const dataKeysOf = (object: object): Key[] =>
  keysOf(object).filter((key) => tied(object) || 'value' in Object.getOwnPropertyDescriptor(object, key)!);

/** What a Map, Set or Date holds, as one list. */
export function membersOf(collection: object): unknown[] {
  const shape = shapeOf(collection);
  if (shape === 'Date') return [+collection];
  const members = [...(collection as Set<unknown>)];
  return shape === 'Map' ? members.flat() : members;
}

/** A new object of the same kind, with nothing in it. */
function emptyLike(object: object): Properties {
  const shape = shapeOf(object);
  if (shape === 'Object') return Object.create(Object.getPrototypeOf(object));
  const argument = shape === 'Array' ? (object as unknown[]).length : shape === 'Date' ? +object : undefined;
  return Reflect.construct(globalThis[shape!], [argument]);
}

/** Puts what `from` holds into `to`, with each value passed through `replace`. */
function fill(to: Properties, from: object, keys: Key[], replace: Replace): Properties {
  if (to instanceof Map) for (const [key, value] of from as Map<unknown, unknown>) to.set(replace(key), replace(value));
  if (to instanceof Set) for (const value of from as Set<unknown>) to.add(replace(value));
  for (const key of keys) {
    const value = replace((from as Properties)[key]);
    // Assigning would reach what the copy inherits, such as the setter of `__proto__`.
    if (key in to) Object.defineProperty(to, key, { value, writable: true, enumerable: true, configurable: true });
    else to[key] = value;
  }
  return to;
}

export const shallowCopy = (object: object, replace: Replace = (value) => value): Properties =>
  fill(emptyLike(object), object, dataKeysOf(object), replace);

/** A copy at any depth, with the same sharing and cycles. `copies` may name objects that are to stand for themselves. */
export function deepCopy(value: unknown, copies: Map<unknown, unknown>): unknown {
  if (!shapeOf(value)) return value;
  if (!copies.has(value)) {
    const copy = emptyLike(value as object);
    copies.set(value, copy);
    fill(copy, value as object, keysOf(value as object), (member) => deepCopy(member, copies));
  }
  return copies.get(value);
}
