import { tied, type Traps } from '@perltie/tie-array';
import { isIndex } from '@perltie/tie/kind';
import type { Spliceable } from './draft.js';
import { Gatherer } from './gatherer.js';
import { NativeRun } from './native-run.js';

type Method = (this: unknown, ...args: unknown[]) => unknown;

/** The methods that write element by element, and those that do so only through another library's Proxy. */
const REARRANGING = new Set<PropertyKey>(['sort', 'reverse', 'fill', 'copyWithin']);
const RESIZING = new Set<PropertyKey>(['push', 'pop', 'shift', 'unshift', 'splice']);

const indexOf = (key: string | symbol): number => (isIndex(key) ? Number(key) : -1);

const gatherers = new WeakMap<object, Gatherer>();

/** Lets the class have any writes that are held back. */
export const settle = (array: object): void => gatherers.get(array)?.settle();

/** The traps that turn the many steps of an array method into one change. */
export function gatheringTraps(array: Spliceable, standard: Traps): Partial<Traps> {
  const gatherer = new Gatherer(array);
  gatherers.set(array, gatherer);
  const methods = new Map<unknown, Method>();

  function wrap(name: string | symbol, method: Method): Method {
    const wrapper: Method = function (...args) {
      const call = (): unknown => method.apply(this, args);
      if (REARRANGING.has(name) || (RESIZING.has(name) && tied(this) !== array)) return gatherer.during(call);
      try {
        return call();
      } finally {
        // Its reads are not the start of a change.
        gatherer.settle();
      }
    };
    methods.set(method, wrapper);
    return wrapper;
  }

  return {
    get(target, key, receiver): unknown {
      const index = indexOf(key);
      if (index >= 0) gatherer.beforeRead(index);
      else if (key !== 'constructor') gatherer.settle();
      let value: unknown;
      try {
        value = standard.get.call(this, target, key, receiver);
      } catch (error) {
        gatherer.failed();
        throw error;
      }
      if (index >= 0) gatherer.run?.reads(index, value);
      else if (key === 'length') gatherer.run = new NativeRun(value as number);
      else if (key === 'constructor' && gatherer.run) gatherer.run.splicing = true;
      else if (typeof value === 'function' && !Object.hasOwn(target, key) && !(key in Object.prototype)) {
        return methods.get(value) ?? wrap(key, value as Method);
      }
      return value;
    },

    has(target, key): boolean {
      const index = indexOf(key);
      gatherer.beforeRead(index);
      gatherer.run?.asks(index);
      try {
        return standard.has.call(this, target, key);
      } catch (error) {
        gatherer.failed();
        throw error;
      }
    },

    set(target, key, value, receiver): boolean {
      const index = indexOf(key);
      const set = (at: number = index): boolean =>
        standard.set.call(this, target, at === index ? key : `${at}`, value, receiver);
      if (index >= 0) gatherer.store(index, value, set);
      else if (key === 'length') gatherer.resize(value, set);
      else return set();
      return true;
    },

    deleteProperty(target, key): boolean {
      const index = indexOf(key);
      const remove = (): boolean => standard.deleteProperty.call(this, target, key);
      if (index < 0) return remove();
      gatherer.delete(index, remove);
      return true;
    },

    ownKeys(target): ArrayLike<string | symbol> {
      gatherer.settle();
      return standard.ownKeys.call(this, target);
    },

    getOwnPropertyDescriptor(target, key): PropertyDescriptor | undefined {
      gatherer.settle();
      return standard.getOwnPropertyDescriptor.call(this, target, key);
    },
  };
}
