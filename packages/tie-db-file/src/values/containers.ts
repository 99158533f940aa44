/** A plain object or array: the values that references reach into. */
export type Container = Record<PropertyKey, unknown>;

/** The key under which a reference gives out what stands behind it. */
export const BEHIND: unique symbol = Symbol('behind');

export interface Behind {
  readonly proxy: object;
  /** The data, to be read without making a reference for each part of it. */
  contents(): Container;
}

export const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** Goes by the shape of the prototype, so that values from another realm, such as a test runner's, count too. */
export function isContainer(value: unknown): value is Container {
  if (!isObject(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  if (Array.isArray(value)) return Array.isArray(prototype);
  if (prototype === Object.prototype || prototype === null) return true;
  return Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype, 'isPrototypeOf');
}

export const areAlike = (one: unknown, other: unknown): boolean =>
  isContainer(one) && isContainer(other) && Array.isArray(one) === Array.isArray(other);

/** What stands behind `value`, if it is a reference itself, rather than an heir or a wrapper of one. */
export function behind<B extends Behind = Behind>(value: unknown): B | undefined {
  const found = isObject(value) ? ((value as Container)[BEHIND] as B | undefined) : undefined;
  return found?.proxy === value ? found : undefined;
}

export const unwrapped = (value: unknown): unknown => behind(value)?.contents() ?? value;

export const symbolKeys = (object: object): symbol[] =>
  Object.getOwnPropertySymbols(object).filter((key) => Object.prototype.propertyIsEnumerable.call(object, key));

export const keysOf = (object: object): (string | symbol)[] => [...Object.keys(object), ...symbolKeys(object)];

export const isIndex = (key: PropertyKey): boolean =>
  typeof key !== 'symbol' && `${+key >>> 0}` === `${key}` && +key < 2 ** 32 - 1;

/** Assigns, with `__proto__` as an ordinary key. */
export function put(container: Container, key: PropertyKey, value: unknown): void {
  if (key !== '__proto__') container[key] = value;
  else Object.defineProperty(container, key, { value, writable: true, enumerable: true, configurable: true });
}

/** A deep copy of the containers in `value`, where no two places share one. A cycle stays for the format to judge. */
export function copy(value: unknown, ancestors?: Map<object, Container>): unknown {
  const source = unwrapped(value);
  if (!isContainer(source)) return source;
  ancestors ??= new Map();
  if (ancestors.has(source)) return ancestors.get(source);
  const result = (Array.isArray(source) ? new Array(source.length) : {}) as Container;
  ancestors.set(source, result);
  for (const key of keysOf(source)) put(result, key, copy(source[key], ancestors));
  ancestors.delete(source);
  return result;
}
