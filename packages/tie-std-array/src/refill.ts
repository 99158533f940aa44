/** Gives an array the elements and the holes of another. */
export function refill(array: unknown[], contents: unknown[]): void {
  array.length = 0;
  Object.assign(array, contents);
  array.length = contents.length;
}
