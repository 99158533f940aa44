import {
  DISPOSE,
  INSPECT,
  createBinding,
  describeElement,
  heirOf,
  refuse,
  register,
  reuseForLog,
  storesValue,
  untie,
} from '@perltie/tie/kind';
import { exists, fetch, resize, sizeOf, store } from './elements.js';
import type { ArrayHooks, TiedArray } from './hooks.js';
import type { ArrayBinding } from './method.js';
import { methods } from './prototype.js';

const BINDING = Symbol();

/** A real array, for `Array.isArray`. It stays empty, and holds the properties that are not elements. */
type Target = { [BINDING]: ArrayBinding } & Record<PropertyKey, unknown>;

/** The index that a property key names, or `undefined` for any other key. */
function toIndex(binding: ArrayBinding, key: string | symbol): number | undefined {
  if (typeof key === 'symbol' || key.charCodeAt(0) > 57) return undefined;
  const index = +key;
  const whole = index < 0 && binding.negativeIndices ? index | 0 : index >>> 0;
  return `${whole}` === key && whole < 2 ** 32 - 1 ? whole : undefined;
}

const ownKeys = (target: Target): (string | symbol)[] =>
  Reflect.ownKeys(target).filter((key) => key !== BINDING && key !== INSPECT && key !== DISPOSE);

function setLength(binding: ArrayBinding, value: number): void {
  if (value >>> 0 !== +value) throw new RangeError('Invalid array length');
  resize(binding.object, value >>> 0);
}

const traps: ProxyHandler<Target> = {
  get(target, key, receiver) {
    const binding = target[BINDING];
    const index = toIndex(binding, key);
    if (index !== undefined) return fetch(binding.object, index);
    if (key === 'length') return sizeOf(binding.object);
    // Reflect.get gives a getter the right `this`, but would slow `push` by a fifth.
    return key === 'push' ? target.push : Reflect.get(target, key, receiver);
  },

  set(target, key, value, receiver) {
    const binding = target[BINDING];
    const index = toIndex(binding, key);
    if (heirOf(binding.variable, receiver) || (index === undefined && key !== 'length')) {
      return Reflect.set(target, key, value, receiver);
    }
    if (index === undefined) setLength(binding, value);
    else store(binding.object, index, value);
    return true;
  },

  has(target, key) {
    const { object } = target[BINDING];
    const index = toIndex(target[BINDING], key);
    if (index === undefined) return key in target;
    return object?.EXISTS ? object.EXISTS(index) : exists(object, index);
  },

  deleteProperty(target, key) {
    const { object } = target[BINDING];
    const index = toIndex(target[BINDING], key);
    if (index === undefined) return Reflect.deleteProperty(target, key);
    if (object?.DELETE) object.DELETE(index);
    else if (index < sizeOf(object)) store(object, index, undefined);
    return true;
  },

  ownKeys(target) {
    const { object } = target[BINDING];
    const keys: (string | symbol)[] = [];
    for (let index = 0, size = sizeOf(object); index < size; index++) if (exists(object, index)) keys.push(`${index}`);
    return keys.concat(ownKeys(target));
  },

  getOwnPropertyDescriptor(target, key) {
    const binding = target[BINDING];
    const index = toIndex(binding, key);
    if (index !== undefined) {
      return exists(binding.object, index) ? describeElement(binding.variable, `${index}`) : undefined;
    }
    // The engine insists that `length` is described as on the target, bar its value.
    return key === 'length'
      ? { value: sizeOf(binding.object), writable: true }
      : Reflect.getOwnPropertyDescriptor(target, key);
  },

  defineProperty(target, key, descriptor) {
    const binding = target[BINDING];
    const index = toIndex(binding, key);
    if (key === 'length') {
      if (descriptor.enumerable || descriptor.configurable) return false;
      if (storesValue({ ...descriptor, enumerable: true, configurable: true })) setLength(binding, descriptor.value);
    } else if (index === undefined) {
      binding.object?.['~defining']?.();
      return Reflect.defineProperty(target, key, descriptor);
    } else if (storesValue(descriptor) || !exists(binding.object, index)) {
      store(binding.object, index, descriptor.value);
    }
    return true;
  },

  getPrototypeOf: () => Array.prototype,
  setPrototypeOf: refuse,
  preventExtensions: refuse,
};

/** What Node shows for the array. Only the elements that it will print are fetched. */
function copyForLog(target: Target, depth: number, options?: { maxArrayLength?: number | null }): unknown {
  const binding = target[BINDING];
  const { object } = binding;
  if (!object) return '[untied array]';
  const copy = reuseForLog(binding, []);
  const size = (copy.length = sizeOf(object));
  let room = depth < 0 ? 0 : (options?.maxArrayLength ?? size);
  for (let index = 0; index < size && room >= 0; index++) {
    // Node aligns numbers by peeking one element further than it prints.
    if (exists(object, index)) copy[index] = room-- ? fetch(object, index) : 0;
  }
  for (const key of ownKeys(target).slice(1)) {
    Object.defineProperty(copy, key, Reflect.getOwnPropertyDescriptor(target, key)!);
  }
  return copy;
}

/** Ties an array to any object that has the hooks. It gets the bulk hooks of `TieArray` that it lacks. */
export function tieArray<V, O = object>(object: O & ArrayHooks<V> & ThisType<O>): TiedArray<V, O>;
export function tieArray(object: ArrayHooks & { '~start'?(): void }): object {
  const binding = createBinding('array', object) as ArrayBinding;
  const target = Object.setPrototypeOf([], methods);
  const variable = (binding.variable = new Proxy(target, traps));
  binding.negativeIndices = (object.constructor as { NEGATIVE_INDICES?: boolean })?.NEGATIVE_INDICES;
  target[BINDING] = binding;
  // Node looks for this on the target, and runs no trap.
  target[INSPECT] = (depth: number, options?: object) => copyForLog(target, depth, options);
  target[DISPOSE] = () => untie(variable);
  object['~start']?.();
  return register(variable, binding);
}
