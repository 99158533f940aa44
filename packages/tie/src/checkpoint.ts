/** An object that holds its own data, and so can bring it back without its hooks. */
interface Restorable {
  /** Notes the data, or only the value under `key`, and returns a function that brings it back. */
  '~checkpoint'?(key?: string): () => void;
  /** For an object that has its own way to make several steps all or nothing. */
  '~allOrNothing'?<Result>(change: () => Result): Result;
}

/** A function that brings an object's data back to what it is now. It does nothing if the data lives elsewhere. */
export const checkpoint = (object: object | undefined, key?: string): (() => void) =>
  (object as Restorable | undefined)?.['~checkpoint']?.(key) ?? (() => {});

/** Runs a change of many steps, and if one of them throws, takes the others back where the object can. */
export function undoingOnError<Result>(object: object, change: () => Result): Result {
  const restorable: Restorable = object;
  if (restorable['~allOrNothing']) return restorable['~allOrNothing'](change);
  const undo = checkpoint(object);
  try {
    return change();
  } catch (error) {
    undo();
    throw error;
  }
}
