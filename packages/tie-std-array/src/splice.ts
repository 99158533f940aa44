import type { TieArray } from '@perltie/tie-array';
import { refill } from './refill.js';

/** Splices the storage, with the removed values leaving through `FETCH` and the new ones entering through `STORE`. */
export function splice<V>(array: TieArray<V> & { storage: V[] }, offset: number, length: number, values: V[]): V[] {
  const { storage } = array;
  const removed = storage.slice(offset, offset + length).map((_, index) => array.FETCH(offset + index) as V);
  const old = storage.splice(offset, length, ...values);
  // The new values enter through STORE alone, so their places start as holes.
  let end = offset + values.length;
  for (let index = offset; index < end; index++) delete storage[index];
  try {
    let index = offset;
    for (const value of values) {
      array.STORE(index, value);
      // As with `push`, a value that STORE chose to drop takes no place.
      if (index in storage) index++;
      else {
        storage.splice(index, 1);
        end--;
      }
    }
  } catch (error) {
    refill(storage, storage.slice(0, offset).concat(old, storage.slice(end)));
    throw error;
  }
  return removed;
}
