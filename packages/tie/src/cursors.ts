/** A walk over the keys of a Std hash, and the last key that it gave. */
export interface Cursor {
  readonly keys: Iterator<string, undefined>;
  last?: string;
}

/** Where each Std hash is in its walk with `FIRSTKEY` and `NEXTKEY`. `each` swaps in a cursor of its own. */
export const cursors: WeakMap<object, Cursor | undefined> = new WeakMap();
