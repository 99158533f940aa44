import type { Traps } from '@perltie/tie';
import { DISPOSE, INSPECT, heirOf, isIndex, storesValue } from '@perltie/tie/kind';
import { arrayMethods } from './array-methods.js';
import type { Part } from './part.js';

const isElement = (key: string): boolean => key === 'length' || isIndex(key);

/** Sends to the part what no hook sees: symbols, an array's other properties, and the prototype. */
export function viewTraps(part: Part, standard: Traps, outermost: boolean): Traps {
  const { source } = part;
  const array = part.shape === 'Array';
  const hooked = (key: string | symbol): boolean => typeof key === 'string' && (!array || isElement(key));
  return {
    get(target, key, receiver): unknown {
      if (hooked(key) || key === INSPECT || (key === DISPOSE && outermost))
        return standard.get.call(this, target, key, receiver);
      // A view must give no way to untie its source.
      if (key === DISPOSE && part.stacked) return undefined;
      if (!array || !(key in Array.prototype)) return part.show(part.get(key), key);
      return arrayMethods.get(key) ?? standard.get.call(this, target, key, receiver);
    },

    set(target, key, value, receiver): boolean {
      if (hooked(key) || heirOf(part.view(), receiver)) return standard.set.call(this, target, key, value, receiver);
      part.put(key, value);
      return true;
    },

    has(target, key): boolean {
      return (hooked(key) && standard.has.call(this, target, key)) || key in source;
    },

    deleteProperty(target, key): boolean {
      if (hooked(key)) return standard.deleteProperty.call(this, target, key);
      part.remove(key);
      return true;
    },

    defineProperty(target, key, descriptor): boolean {
      if (hooked(key) || key === INSPECT) return standard.defineProperty.call(this, target, key, descriptor);
      if (storesValue(descriptor)) part.put(key, descriptor.value);
      return true;
    },

    ownKeys(target): ArrayLike<string | symbol> {
      if (array) return Reflect.ownKeys(source);
      return [...Array.from(standard.ownKeys.call(this, target)), ...Object.getOwnPropertySymbols(source)];
    },

    getOwnPropertyDescriptor(target, key): PropertyDescriptor | undefined {
      if (hooked(key)) return standard.getOwnPropertyDescriptor.call(this, target, key);
      const own = Reflect.getOwnPropertyDescriptor(source, key);
      return (
        own && { value: part.show(source[key], key), writable: true, enumerable: own.enumerable, configurable: true }
      );
    },

    getPrototypeOf: (): object | null => Object.getPrototypeOf(source),
  };
}

/** A tied array logs the properties that it keeps itself, but a view's are on its source. */
export function logOtherProperties(view: object, { source, stacked }: Part): void {
  const properties = view as Record<string | symbol, unknown>;
  const show = properties[INSPECT] as (...args: unknown[]) => typeof properties | string;
  const value = (...args: unknown[]): unknown => {
    const copy = show(...args);
    if (typeof copy === 'string' || stacked) return copy;
    for (const key of Object.keys(source)) if (!isElement(key)) copy[key] = properties[key];
    return copy;
  };
  Object.defineProperty(view, INSPECT, { value, configurable: true });
}
