const METHODS = new Set<unknown>(Object.getOwnPropertyNames(Array.prototype).filter((name) => name !== 'constructor'));

/**
 * JavaScript's array methods ask whether each index exists. Perl's do not, so this spares them the `EXISTS` stub.
 * A native method that is handed the array, as by `[].concat(a)`, reads the length and then asks about each index once.
 */
export function sparingMethods<Variable extends unknown[]>(array: Variable): Variable {
  let running = 0;
  let askedSinceLength: Set<PropertyKey> | undefined;
  const spared: Variable = new Proxy(array, {
    get(_, key) {
      const value: unknown = Reflect.get(array, key);
      if (key === 'length' && !running) askedSinceLength = new Set();
      if (!METHODS.has(key) || typeof value !== 'function') return value;
      return (...args: unknown[]): unknown => {
        running++;
        try {
          return value.apply(spared, args);
        } finally {
          running--;
        }
      };
    },
    has(_, key) {
      const byMethod = running > 0 || askedSinceLength?.has(key) === false;
      askedSinceLength?.add(key);
      // Unlike `in`, `Object.hasOwn` works round the stub.
      return byMethod && /^\d+$/.test(String(key)) ? Object.hasOwn(array, key) : key in array;
    },
  });
  return spared;
}
