import { isIndex } from '../values/containers.js';
import type { Edit } from './edit.js';
import type { Reference } from './reference.js';

const MOST_ARGUMENTS = 1000;

/** `Array.prototype.splice`, for any number of items and with their holes kept. */
function splice(array: unknown[], start: number, count: number, items: unknown[]): unknown[] {
  if (items.length <= MOST_ARGUMENTS && !items.includes(undefined)) return array.splice(start, count, ...items);
  const tail = array.splice(start + count);
  const removed = array.splice(start);
  const joined = items.concat(tail);
  joined.forEach((part, index) => (array[start + index] = part));
  array.length = start + joined.length;
  return removed;
}

/** Puts `values` in place of `count` elements. An element that is among the values moves, and is not copied. */
export function replaceElements(edit: Edit, array: Reference, start: number, count: number, values: unknown[]): void {
  const data = array.data as unknown as unknown[];
  const old = data.slice(start, start + count);
  // Where a value comes in twice, as with `fill`, the one that stays in its place is the original.
  const stays = (index: number): boolean => array.isReferenceTo(values[index], old[index]);
  const survives = (key: PropertyKey): boolean => !isIndex(key) || Number(key) < start || Number(key) >= start + count;
  old.forEach((part, index) => stays(index) || edit.release(part, survives));
  const parts = values.map((value, index) => (stays(index) ? old[index] : edit.admit(value)));
  if (parts.includes(undefined)) edit.mayBeRefused();
  const removed = splice(data, start, count, parts);
  edit.onUndo(() => splice(data, start, parts.length, removed));
}
