export const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** The name that `toString` gives a value's kind. Unlike `instanceof`, it holds across realms. */
export const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice('[object '.length, -1);

/** Assigns, with `__proto__` as an ordinary key. */
export function put(object: Record<PropertyKey, unknown>, key: PropertyKey, value: unknown): void {
  if (key !== '__proto__') object[key] = value;
  else Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}

/** The setter, own or inherited, that `put` would run. */
export function setterOf(object: object | null, key: PropertyKey): ((value: unknown) => void) | undefined {
  if (!object || key === '__proto__') return undefined;
  const own = Object.getOwnPropertyDescriptor(object, key);
  return own ? own.set : setterOf(Object.getPrototypeOf(object), key);
}
