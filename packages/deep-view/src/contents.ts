import { tied } from '@perltie/tie';
import { isObject } from '@perltie/tie/kind';
import type { Key } from './part.js';
import { shapeOf } from './shapes.js';

export type Properties = Record<Key, unknown>;

type Replace = (value: unknown) => unknown;

/** Whether a key holds a value, and does not compute one. A tied object has only getters to show. */
export const isData = (object: object, key: Key): boolean =>
  !!tied(object) || !Object.getOwnPropertyDescriptor(object, key)?.get;

/** What a Map, Set or Date holds, as one list. */
export function membersOf(collection: object): unknown[] {
  const shape = shapeOf(collection);
  if (shape === 'Date') return [+collection];
  const members = [...(collection as Set<unknown>)];
  return shape === 'Map' ? members.flat() : members;
}

/** Visits the elements of an array, the values of an object, or the members of a Map or Set, which have no key. */
export function visitMembers(object: object, visit: (value: unknown, key?: Key) => void): void {
  if (Array.isArray(object)) object.forEach((value, index) => visit(value, index));
  else if (shapeOf(object) === 'Object') for (const key of Object.keys(object)) visit((object as Properties)[key], key);
  else for (const member of membersOf(object)) visit(member);
}

/** A new object of the same kind, with the same contents. */
export function shallowCopy(object: object): Properties {
  const shape = shapeOf(object)!;
  if (shape === 'Array') return (object as unknown[]).slice() as unknown as Properties;
  if (shape !== 'Object') return Reflect.construct(globalThis[shape], [shape === 'Date' ? +object : object]);
  const prototype = Object.getPrototypeOf(object);
  return prototype === Object.prototype ? { ...object } : Object.setPrototypeOf({ ...object }, prototype);
}

/** Passes each object in `holder` through `replace`. False if `holder` would not take the result. */
export function replaceMembers(holder: object, replace: Replace): boolean {
  let taken = true;
  let stale = false;
  visitMembers(holder, (member, key) => {
    const other = isObject(member) ? replace(member) : member;
    if (Object.is(other, member)) return;
    if (key === undefined) stale = true;
    else if (isData(holder, key) && !Reflect.set(holder, key, other)) taken = false;
  });
  if (stale) {
    // Filled anew, to keep the order.
    const collection = holder as Map<unknown, unknown> & Set<unknown>;
    const entries = [...collection.entries()];
    collection.clear();
    for (const [key, member] of entries) {
      if (shapeOf(holder) === 'Map') collection.set(replace(key), replace(member));
      else collection.add(replace(member));
    }
  }
  return taken;
}
