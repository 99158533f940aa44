import {
  DISPOSE,
  INSPECT,
  createBinding,
  describeElement,
  heirOf,
  isDefined,
  live,
  needs,
  refuse,
  register,
  reuseForLog,
  storesValue,
  untie,
  type Binding,
} from '@perltie/tie/kind';
import type { HashHooks, TiedHash } from './hooks.js';
import { collectKeys } from './keys.js';

/** The binding doubles as the Proxy's target. No trap shows its string keys, and it holds the user's symbols. */
export interface HashBinding extends Binding<HashHooks & { '~keys'?(): string[] | false }> {
  variable: object;
  prototype: object | null;
  /** For a class without `EXISTS`: keys from the last listing that nobody has asked about yet. */
  listed?: Set<string>;
  logged?: WeakRef<object>;
  [key: symbol]: unknown;
}

/** Whether `key` is in the hash. Without `EXISTS`, a walk tells; each listed key is trusted once, to stay linear. */
function owns(binding: HashBinding, key: string): boolean {
  const object = live(binding.object);
  if (isDefined(object.EXISTS)) return object.EXISTS(key);
  return !!object.FIRSTKEY && (binding.listed?.delete(key) || (binding.listed = collectKeys(object)).delete(key));
}

const traps: ProxyHandler<HashBinding> = {
  get(binding, key) {
    if (typeof key === 'symbol') return binding[key];
    const { object, prototype } = binding;
    // Other code probes these names on any object, so they must not trip a strict or computing FETCH.
    if ((key === 'then' || key === 'toJSON' || (prototype && key in prototype)) && !(object && owns(binding, key))) {
      return key === '__proto__' ? prototype : (prototype as Record<string, unknown> | null)?.[key];
    }
    return (object?.FETCH ?? needs(object, 'FETCH').FETCH).call(object, key);
  },

  set(binding, key, value, receiver) {
    if (typeof key === 'symbol' || heirOf(binding.variable, receiver)) {
      return Reflect.set(binding, key, value, receiver);
    }
    const { object } = binding;
    (object?.STORE ?? needs(object, 'STORE').STORE).call(object, key, value);
    return true;
  },

  has: (binding, key) =>
    typeof key === 'symbol'
      ? key in binding
      : (!!binding.prototype && key in binding.prototype) || needs(binding.object, 'EXISTS').EXISTS(key),

  deleteProperty(binding, key) {
    if (typeof key === 'symbol') return Reflect.deleteProperty(binding, key);
    binding.listed?.delete(key);
    needs(binding.object, 'DELETE').DELETE(key);
    return true;
  },

  ownKeys(binding) {
    const { object } = binding;
    const keys = object?.['~keys']?.() || collectKeys(object);
    if (!isDefined(object!.EXISTS)) binding.listed = new Set(keys);
    // The target's first two symbols are INSPECT and DISPOSE.
    return [...keys, ...Object.getOwnPropertySymbols(binding).slice(2)];
  },

  getOwnPropertyDescriptor(binding, key) {
    if (typeof key === 'symbol') return Reflect.getOwnPropertyDescriptor(binding, key);
    return owns(binding, key) ? describeElement(binding.variable, key) : undefined;
  },

  defineProperty(binding, key, descriptor) {
    if (typeof key === 'symbol') return Reflect.defineProperty(binding, key, descriptor);
    if (storesValue(descriptor) || !owns(binding, key)) needs(binding.object, 'STORE').STORE(key, descriptor.value);
    return true;
  },

  getPrototypeOf: (binding) => binding.prototype,
  setPrototypeOf: refuse,
  preventExtensions: refuse,
};

/** What Node shows for the hash. Below its depth limit it prints no values, so none is fetched. */
function copyForLog(binding: HashBinding, depth: number): unknown {
  const { object } = binding;
  // `{}` would say that a hash which cannot list its keys is empty.
  if (!object?.FIRSTKEY) return object ? '[tied hash]' : '[untied hash]';
  // Filled without a prototype, so that `__proto__` is a key like any other.
  const copy = Object.setPrototypeOf(reuseForLog(binding, {}), null);
  const variable = binding.variable as Record<PropertyKey, unknown>;
  for (const key of Reflect.ownKeys(variable)) copy[key] = depth < 0 || variable[key];
  return Object.setPrototypeOf(copy, binding.prototype);
}

/** Ties a hash to any object that has the hooks, whatever it inherits from. */
export function tieHash<V, O = object>(object: O & HashHooks<V> & ThisType<O>): TiedHash<V, O>;
export function tieHash(object: HashHooks & { '~start'?(): void }): object {
  const binding = createBinding('hash', object) as HashBinding;
  const variable = (binding.variable = new Proxy(binding, traps));
  binding.prototype = (object.constructor as { NULL_PROTOTYPE?: boolean })?.NULL_PROTOTYPE ? null : Object.prototype;
  // Node looks for this on the target, and runs no trap.
  binding[INSPECT] = (depth: number) => copyForLog(binding, depth);
  binding[DISPOSE] = () => untie(variable);
  object['~start']?.();
  return register(variable, binding);
}
