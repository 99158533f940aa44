import {
  ProxyBinding,
  heirOf,
  isDefined,
  isStandard,
  live,
  needs,
  setting,
  storesValue,
  usersKeys,
  type Properties,
} from '@perltie/tie/kind';
import type { HashHooks, TiedHash } from './hooks.js';
import { canList, collectKeys, usesKeys } from './keys.js';

type Key = string | symbol;

/** The traps of a hash. String keys go to the hooks, and symbols stay on the target. */
export class HashBinding extends ProxyBinding<HashHooks> {
  /** For a class without `EXISTS`: keys from the last listing that nobody has asked about yet. */
  declare listed?: Set<string>;
  readonly #prototype = setting(this.object!, 'NULL_PROTOTYPE') ? null : (Object.prototype as Properties);
  readonly #everyKey = setting(this.object!, 'FETCH_EVERY_KEY');

  /** Whether `key` is in the hash. Without `EXISTS`, a walk tells; each listed key is trusted once, to stay linear. */
  #owns(key: string): boolean {
    const object = live(this.object);
    if (isDefined(object.EXISTS)) return object.EXISTS(key);
    return canList(object) && (this.listed?.delete(key) || (this.listed = collectKeys(object)).delete(key));
  }

  #inherits(key: string): boolean {
    return !!this.#prototype && key in this.#prototype;
  }

  get(target: Properties, key: Key): unknown {
    if (typeof key === 'symbol') return target[key];
    const { object } = this;
    const FETCH = object?.FETCH;
    // The Std hooks find nothing but keys, so the slower test below can wait until they miss.
    const stored = isStandard(FETCH) && isStandard(object!.EXISTS) ? FETCH!.call(object, key) : undefined;
    if (stored !== undefined) return stored;
    // Other code probes these names on any object, so they must not trip a strict or computing FETCH.
    const probed = key === 'then' || key === 'toJSON' || this.#inherits(key);
    if (probed && !(object && (this.#everyKey || this.#owns(key)))) {
      return key === '__proto__' ? this.#prototype : this.#prototype?.[key];
    }
    return (FETCH ?? needs(object, 'FETCH', 'read').FETCH).call(object, key);
  }

  set(target: Properties, key: Key, value: unknown, receiver: object): boolean {
    if (typeof key === 'symbol' || heirOf(this.variable, receiver)) return Reflect.set(target, key, value, receiver);
    const { object } = this;
    (object?.STORE ?? needs(object, 'STORE', 'write').STORE).call(object, key, value);
    return true;
  }

  has(target: Properties, key: Key): boolean {
    if (typeof key === 'symbol') return key in target;
    const { object } = this;
    return (
      (!this.#everyKey && this.#inherits(key)) ||
      (object?.KEYS && !object.EXISTS ? collectKeys(object).has(key) : needs(object, 'EXISTS', 'find keys').EXISTS(key))
    );
  }

  deleteProperty(target: Properties, key: Key): boolean {
    if (typeof key === 'symbol') return Reflect.deleteProperty(target, key);
    this.listed?.delete(key);
    needs(this.object, 'DELETE', 'delete').DELETE(key);
    return true;
  }

  ownKeys(target: Properties): Key[] {
    const object = live(this.object);
    // The Std list has no repeats to weed out.
    const keys = usesKeys(object) && isStandard(object.KEYS) ? object.KEYS() : collectKeys(object);
    if (!isDefined(object.EXISTS)) this.listed = new Set(keys);
    return [...keys, ...usersKeys(target)];
  }

  getOwnPropertyDescriptor(target: Properties, key: Key): PropertyDescriptor | undefined {
    if (typeof key === 'symbol') return Reflect.getOwnPropertyDescriptor(target, key);
    return this.#owns(key) ? this.describe(key) : undefined;
  }

  defineProperty(target: Properties, key: Key, descriptor: PropertyDescriptor): boolean {
    if (typeof key === 'symbol') return Reflect.defineProperty(target, key, descriptor);
    if (storesValue(descriptor) || !this.#owns(key)) this.variable[key] = descriptor.value;
    return true;
  }

  getPrototypeOf(): object | null {
    return this.#prototype;
  }

  /** Below its depth limit Node prints no values, so none is fetched. */
  show(depth?: number): unknown {
    const { object, variable } = this;
    if (!object) return '[untied hash]';
    // `{}` would say that the hash is empty.
    if (!canList(object)) return '[tied hash]';
    // Filled without a prototype, so that `__proto__` is a key like any other.
    const copy = Object.setPrototypeOf(this.reuse({}), null);
    for (const key of Reflect.ownKeys(variable)) copy[key] = depth! < 0 || variable[key];
    return Object.setPrototypeOf(copy, this.getPrototypeOf());
  }
}

/** Ties a hash to any object that has the hooks, whatever it inherits from. */
export function tieHash<V, O = object>(object: O & HashHooks<V> & ThisType<O>): TiedHash<V, O>;
export function tieHash(object: HashHooks): object {
  return new HashBinding('hash', object).bind({});
}
