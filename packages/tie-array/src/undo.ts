import { isStd, refill } from '@perltie/tie/kind';

/** Runs a change of many steps. If one throws, a Std class gets its elements back, past the hooks. */
export function undoingOnError<R>(object: object, change: () => R): R {
  if (!isStd(object)) return change();
  const storage = object.storage as unknown[];
  const before = storage.slice();
  try {
    return change();
  } catch (error) {
    refill(storage, before);
    throw error;
  }
}
