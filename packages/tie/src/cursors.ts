/** Where each Std hash is in its walk with `FIRSTKEY` and `NEXTKEY`. `each` swaps in a cursor of its own. */
export const cursors: WeakMap<object, object | undefined> = new WeakMap();
