import { isData, membersOf, shallowCopy, shapeOf, type Key, type Properties } from '@perltie/deep-view';
import { deepCopy } from './deep-copy.js';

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
  const removed = before.slice(head, before.length - tail);
  const added = after.slice(head, after.length - tail);
  return removed.length || added.length ? [{ type: 'splice', path: [], index: index + head, removed, added }] : [];
}

/** Whether `key` is there, if only as a setter of the object's class. */
export const holds = (object: Properties, key: Key): boolean =>
  Object.hasOwn(object, key) || (!(key in Object.prototype) && key in object);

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
  const changes: Change[] = [];
  for (const key of Object.keys(before)) changes.push(...changeOfKey(now, key, true, before[key]));
  for (const key of Object.keys(now))
    if (!Object.hasOwn(before, key)) changes.push(...changeOfKey(now, key, false, undefined));
  return changes.filter(({ path }) => isData(now, path[0]));
}

/** The change as seen from the top, with copies of its values. */
export function published(change: Change, from: Key[], kept: unknown[]): Change {
  const path = from.slice();
  if (change.path.length) path.push(change.path[0]);
  if (change.type === 'splice') {
    return {
      type: 'splice',
      path,
      index: change.index,
      removed: copied(change.removed, kept),
      added: copied(change.added, kept),
    };
  }
  const previous = deepCopy(change.previous, kept);
  if (change.type === 'delete') return { type: 'delete', path, previous };
  return { type: 'set', path, value: deepCopy(change.value, kept), previous };
}

function copied(list: unknown[], kept: unknown[]): unknown[] {
  if (list.length > 1) return deepCopy(list, kept);
  return list.map((value) => deepCopy(value, kept));
}
