import { shapeOf, type Key } from '@perltie/deep-view';
import { dataKeysOf, membersOf, shallowCopy, type Properties } from './contents.js';

/**
 * One change to watched data. `path` leads from the top to the key, or for a splice to the array.
 * The values are copies, as they were at the time.
 */
export type Change =
  | { type: 'set'; path: Key[]; value: unknown; previous: unknown }
  | { type: 'delete'; path: Key[]; previous: unknown }
  | { type: 'splice'; path: Key[]; index: number; removed: unknown[]; added: unknown[] };

const same = (before: unknown[], after: unknown[], old: number, now: number): boolean =>
  Object.is(before[old], after[now]) && old in before === now in after;

/** The splice that turns one stretch of an array, which starts at `index`, into another. None if they are equal. */
export function spliceBetween(before: unknown[], after: unknown[], index: number = 0): Change[] {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && same(before, after, head, head)) head++;
  while (head + tail < shorter && same(before, after, before.length - 1 - tail, after.length - 1 - tail)) tail++;
  const [removed, added] = [before, after].map((list) => list.slice(head, list.length - tail));
  return removed.length || added.length ? [{ type: 'splice', path: [], index: index + head, removed, added }] : [];
}

/** Whether `key` is there, if only as a setter of the object's class. */
export const holds = (object: Properties, key: Key): boolean =>
  key in Object.prototype ? Object.hasOwn(object, key) : Object.hasOwn(object, key) || key in object;

/** What has become of a key, given whether it was there and what it held. */
export function changeOfKey(now: Properties, key: Key, had: boolean, previous: unknown): Change[] {
  if (!holds(now, key)) return had ? [{ type: 'delete', path: [key], previous }] : [];
  const value = now[key];
  return had && Object.is(previous, value) ? [] : [{ type: 'set', path: [key], value, previous }];
}

/** The changes between a shallow copy of an object and the object as it is now, with paths from the object. */
export function changesSince(before: Properties, now: Properties): Change[] {
  if (Array.isArray(now)) return spliceBetween(before as unknown as unknown[], now);
  if (shapeOf(now) !== 'Object') {
    const differs = spliceBetween(membersOf(before), membersOf(now)).length > 0;
    return differs ? [{ type: 'set', path: [], value: shallowCopy(now), previous: before }] : [];
  }
  return [...new Set([...dataKeysOf(before), ...dataKeysOf(now)])].flatMap((key) => {
    const had = Object.hasOwn(before, key);
    return changeOfKey(now, key, had, had ? before[key] : undefined);
  });
}

/** The change as seen from the top, with copies of its values. */
export function published(change: Change, from: Key[], copy: <V>(value: V) => V): Change {
  const path = [...from, ...change.path];
  if (change.type === 'splice') return { ...change, path, removed: copy(change.removed), added: copy(change.added) };
  const previous = copy(change.previous);
  return change.type === 'set' ? { type: 'set', path, value: copy(change.value), previous } : { type: 'delete', path, previous };
}
