const MAX_LENGTH = 2 ** 32 - 1;

/** Whether a key names an element of an array. */
export function isIndex(key: PropertyKey): boolean {
  if (typeof key === 'symbol') return false;
  const index = Number(key);
  // `01` and `1e3` are ordinary properties, though they read as numbers.
  return Number.isInteger(index) && index >= 0 && index < MAX_LENGTH && `${index}` === `${key}`;
}

/** The length, if an array can have it. Like an array, it takes anything that converts to a number. */
export function checkedLength(given: number): number {
  const length = +given;
  if (!Number.isInteger(length) || length < 0 || length > MAX_LENGTH) throw new RangeError('Invalid array length');
  // Not -0.
  return Math.abs(length);
}
