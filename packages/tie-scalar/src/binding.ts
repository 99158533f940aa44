import { DISPOSE, INSPECT, createBinding, needs, register, untie, type Binding } from '@perltie/tie/kind';
import type { ScalarHooks, TiedScalar } from './hooks.js';

class Scalar {
  // Held here as well as in the binding, which spares each access a step.
  #object: ScalarHooks | undefined;

  constructor(binding: Binding<ScalarHooks>) {
    this.#object = binding.object;
    binding.restore = () => (this.#object = undefined);
  }

  get value(): unknown {
    const object = this.#object;
    // In this form the engine inlines the hook; `?.` or a check in another function doubles the cost.
    return object !== undefined && object.FETCH !== undefined ? object.FETCH() : needs(object, 'FETCH').FETCH();
  }

  set value(value: unknown) {
    const object = this.#object;
    if (object !== undefined && object.STORE !== undefined) object.STORE(value);
    else needs(object, 'STORE').STORE(value);
  }

  // The engine converts only once, so a value that is itself an object must be converted here.
  [Symbol.toPrimitive](hint: string): unknown {
    const { value } = this;
    if (Object(value) !== value) return value;
    return hint === 'number' ? Number(value) : String(value);
  }

  toString(): string {
    return String(this.value);
  }

  toJSON(key: string): unknown {
    const value = this.value as { toJSON?: (key: string) => unknown } | undefined;
    return typeof value?.toJSON === 'function' ? value.toJSON(key) : value;
  }

  [INSPECT](depth: number, options: object, inspect: (value: unknown, options: object) => string): string {
    return this.#object ? inspect(this.value, { ...options, depth }) : '[untied scalar]';
  }

  [DISPOSE](): void {
    untie(this);
  }
}

/** Ties a scalar to any object that has the hooks, whatever it inherits from. */
export function tieScalar<V, O = object>(object: O & ScalarHooks<V> & ThisType<O>): TiedScalar<V, O>;
export function tieScalar(object: ScalarHooks): object {
  const binding = createBinding('scalar', object);
  return register(new Scalar(binding), binding);
}
