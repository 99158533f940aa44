import type { ArrayHooks } from '@perltie/tie-array';

type Spliceable = Required<Pick<ArrayHooks, 'FETCH' | 'FETCHSIZE' | 'SPLICE'>>;

/** A call takes some 120,000 arguments, and a `SPLICE` that passes them on needs that room more than once. */
const MOST_VALUES = 30_000;

function inParts(array: Spliceable, offset: number, length: number, values: unknown[]): void {
  const tail = array.FETCHSIZE() - offset - length;
  array.SPLICE(offset, length, ...values.slice(0, MOST_VALUES));
  for (let from = MOST_VALUES; from < values.length; from += MOST_VALUES) {
    array.SPLICE(Math.max(array.FETCHSIZE() - tail, 0), 0, ...values.slice(from, from + MOST_VALUES));
  }
}

/** Calls `SPLICE` once if the values fit in a call, or else several times, and undoes those if a later one throws. */
export function spliceInParts(array: Spliceable, offset: number, length: number, values: unknown[]): void {
  if (values.length <= MOST_VALUES) return void array.SPLICE(offset, length, ...values);
  const before = Array.from({ length: array.FETCHSIZE() }, (_, index) => array.FETCH(index));
  try {
    inParts(array, offset, length, values);
  } catch (error) {
    const size = array.FETCHSIZE();
    const intact = size === before.length && before.every((value, index) => Object.is(value, array.FETCH(index)));
    if (!intact) inParts(array, 0, size, before);
    throw error;
  }
}
