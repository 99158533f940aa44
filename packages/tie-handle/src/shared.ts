/**
 * A map that every installed copy of this package sees, so that one copy's functions work on another's handles.
 * If the shape of its values ever changes, its name must change too.
 */
export function sharedMap<Value>(name: string): WeakMap<object, Value> {
  const maps = globalThis as Record<symbol, WeakMap<object, Value> | undefined>;
  return (maps[Symbol.for(`perltie.handle.${name}`)] ??= new WeakMap());
}
