import { Binding, INSPECT, bindings } from './binding.js';
import { isStandard, setting } from './hooks.js';
import { DISPOSE, untie } from './life-cycle.js';
import { refuse } from './proxy-rules.js';
import type { LifeCycleHooks, Traps } from './types.js';

/** An object seen as nothing but its properties. */
export type Properties = Record<PropertyKey, unknown>;

interface Hooks extends LifeCycleHooks {
  FETCH(key: string | number): unknown;
  TRAPS?(standard: Traps): Partial<Traps>;
  /** Called when the object is tied. Unlike a constructor, it can count on the fields of a subclass. */
  '~start'?(): void;
}

/** The one key that a target shows. `console.dir` and `node:assert` print the target, and assert runs its getters. */
const CONTENTS = '(tied)';

const contents = {
  get(this: { [INSPECT](): unknown }): unknown {
    return this[INSPECT]();
  },
  enumerable: true,
  configurable: true,
};

/** The keys that users have put on a target. */
export const usersKeys = (target: object): (string | symbol)[] =>
  Reflect.ownKeys(target).filter((key) => key !== CONTENTS && key !== INSPECT && key !== DISPOSE);

/** The binding of a variable that is a Proxy. It doubles as the handler, so a subclass's methods are the traps. */
export abstract class ProxyBinding<O extends Hooks> extends Binding<O> {
  declare variable: Properties;
  /** Holds the properties that no hook sees. */
  declare target: Properties;
  #logged: WeakRef<object> | undefined;

  /** Makes the variable. */
  bind(target: object): object {
    const object = this.object!;
    const variable = (this.variable = new Proxy((this.target = target as Properties), this));
    Object.defineProperty(target, CONTENTS, contents);
    // Node looks for this on the target, and runs no trap.
    Object.defineProperty(target, INSPECT, { value: this.show.bind(this), writable: true, configurable: true });
    Object.defineProperty(target, DISPOSE, { value: () => untie(variable), writable: true, configurable: true });
    // The engine looks a trap up at each use, and finds an own one faster: by a sixth of a read.
    Object.assign(this, { get: this.get }, object.TRAPS?.(this.constructor.prototype));
    object['~start']?.();
    bindings.set(variable, this);
    return variable;
  }

  /** The engine asks for a descriptor of every key it lists. An accessor answers without calling a user's `FETCH`. */
  describe(key: string | number): PropertyDescriptor {
    const { object, variable } = this;
    return isStandard(object!.FETCH) || setting(object!, 'DATA_DESCRIPTORS')
      ? { value: object!.FETCH(key), writable: true, enumerable: true, configurable: true }
      : { get: () => variable[key], set: (value) => (variable[key] = value), enumerable: true, configurable: true };
  }

  abstract get(target: Properties, key: string | symbol, receiver: object): unknown;

  /** What Node prints for the variable. */
  abstract show(depth?: number, options?: object): unknown;

  /** An emptied copy to show. Node spots cycles by identity, so the last copy is used again while it lives. */
  reuse<Copy extends object>(fresh: Copy): Copy {
    const copy = (this.#logged?.deref() as Copy | undefined) ?? fresh;
    this.#logged = new WeakRef(copy);
    for (const key of Reflect.ownKeys(copy)) Reflect.deleteProperty(copy, key);
    return copy;
  }

  setPrototypeOf: () => never = refuse;
  preventExtensions: () => never = refuse;
}
