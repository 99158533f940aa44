import { isDeepStrictEqual, types } from 'node:util';
import { areAlike, isObject, keysOf, type Container } from './containers.js';

/** Goes by `constructor`, and not the prototype, which for a date made under fake timers is the fake's. */
export const isBuiltIn = ({ constructor }: object): boolean =>
  typeof constructor === 'function' && Function.prototype.toString.call(constructor).includes('[native code]');

/** Each realm, such as a test runner's, has a `Date` and a `Map` of its own. They count as the same class. */
function isSameClass(one: object, other: object): boolean {
  if (Object.getPrototypeOf(one) === Object.getPrototypeOf(other)) return true;
  const { name } = one.constructor ?? {};
  // What only inherits from a plain object or an array has their constructor too.
  return name !== 'Object' && name !== 'Array' && isBuiltIn(one) && isBuiltIn(other) && name === other.constructor.name;
}

/** Compares what two instances of one class hold outside their properties. */
function haveSameInsides(one: object, other: object, ancestors: Map<object, object>): boolean {
  if (types.isMap(one) || types.isSet(one)) return isEqual([...one], [...(other as Set<unknown>)], ancestors);
  try {
    // The clones are of one realm. A clone drops what the engine does not know of, such as the parts of a URL.
    return isBuiltIn(one) && isDeepStrictEqual(structuredClone(one), structuredClone(other));
  } catch {
    return false;
  }
}

/** Whether two values have the same classes and contents, whichever realms they come from. */
export function isEqual(one: unknown, other: unknown, ancestors: Map<object, object> = new Map()): boolean {
  if (!isObject(one) || !isObject(other) || one === other) return Object.is(one, other);
  if (ancestors.has(one)) return ancestors.get(one) === other;
  const arePlain = areAlike(one, other);
  if (!arePlain && isDeepStrictEqual(one, other)) return true;
  if (!arePlain && !isSameClass(one, other)) return false;
  const [ours, theirs] = [one, other] as Container[];
  const keys = keysOf(one);
  ancestors.set(one, other);
  const result =
    (arePlain ? !Array.isArray(one) || ours.length === theirs.length : haveSameInsides(one, other, ancestors)) &&
    keys.length === keysOf(other).length &&
    keys.every((key) => Object.hasOwn(other, key) && isEqual(ours[key], theirs[key], ancestors));
  ancestors.delete(one);
  return result;
}
