import { INSPECT, bindings } from './binding.js';
import { DISPOSE, untie } from './life-cycle.js';

/** An object seen as nothing but its properties. */
export type Properties = Record<PropertyKey, unknown>;

/** What a target needs of its binding. */
interface Owner {
  readonly variable: object;
  inspect(depth?: number, options?: object): unknown;
}

/** The one key that a target shows. `console.dir` and `node:assert` print the target, and assert runs its getters. */
export const CONTENTS = '(tied)';

const contents = {
  get(this: { [INSPECT](): unknown }): unknown {
    return this[INSPECT]();
  },
  enumerable: true,
  configurable: true,
};

/** The keys that users have put on a target. */
export const usersKeys = (target: object): (string | symbol)[] =>
  Reflect.ownKeys(target).filter((key) => key !== CONTENTS);

function shadow(object: object, key: symbol, value: unknown): void {
  Object.defineProperty(object, key, { value, writable: true, configurable: true });
}

/**
 * The class of the targets behind one kind of Proxy. Node looks for its inspect method on the target, and runs no trap.
 * The two methods come bound, since their caller may hold only another library's Proxy around the variable.
 */
export function targetClass(Base: new () => object): new (owner: Owner) => object {
  class Target extends Base {
    readonly #owner: Owner;

    constructor(owner: Owner) {
      super();
      this.#owner = owner;
      Object.defineProperty(this, CONTENTS, contents);
    }

    /** A trap of a user's may look a method up with the variable as the receiver. */
    static #ownerOf(receiver: object): Owner | undefined {
      return #owner in receiver ? receiver.#owner : (bindings.get(receiver) as Owner | undefined);
    }

    get [INSPECT](): unknown {
      const owner = Target.#ownerOf(this);
      return owner?.inspect.bind(owner);
    }

    set [INSPECT](value: unknown) {
      shadow(this, INSPECT, value);
    }

    get [DISPOSE](): unknown {
      const owner = Target.#ownerOf(this);
      return owner && (() => untie(owner.variable));
    }

    set [DISPOSE](value: unknown) {
      shadow(this, DISPOSE, value);
    }
  }
  // A target is then a plain Object or Array to whoever asks.
  Reflect.deleteProperty(Target.prototype, 'constructor');
  return Target;
}
