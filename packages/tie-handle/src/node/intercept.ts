type Method = (...args: unknown[]) => unknown;

/** For each replacement that has been withdrawn, the property that it had covered. */
const withdrawn = new WeakMap<object, PropertyDescriptor | undefined>();

/** Replaces a method of one object and returns a function that undoes that. Several may be undone in any order. */
export function intercept(
  target: object,
  name: string,
  replacement: (real: Method, args: unknown[]) => unknown,
): () => void {
  const methods = target as Record<string, Method | undefined>;
  const covered = Object.getOwnPropertyDescriptor(target, name);
  const real = methods[name]?.bind(target);
  if (!real) return () => {};
  const value: Method = (...args) => replacement(real, args);
  Object.defineProperty(target, name, { value, writable: true, configurable: true });

  return () => {
    withdrawn.set(value, covered);
    // A later replacement still calls this one, and uncovers it when it goes.
    for (let top; (top = methods[name]) && withdrawn.has(top); ) {
      const below = withdrawn.get(top);
      if (below) Object.defineProperty(target, name, below);
      else if (Object.hasOwn(target, name)) delete methods[name];
      else break;
    }
  };
}
