/** Whether a key names an element of an array. */
export const isIndex = (key: PropertyKey): boolean =>
  typeof key !== 'symbol' && `${+key >>> 0}` === `${key}` && +key < 2 ** 32 - 1;

/** The length, if an array can have it. */
export function checkedLength(length: number): number {
  if (length >>> 0 !== +length) throw new RangeError('Invalid array length');
  return length >>> 0;
}

/** Gives an array the elements and the holes of another. */
export function refill(array: unknown[], contents: unknown[]): void {
  array.length = 0;
  Object.assign(array, contents).length = contents.length;
}
