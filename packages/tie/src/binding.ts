import { TieError } from './error.js';
import type { LifeCycleHooks } from './types.js';

/** The link from a variable to its object. Other installed versions read these fields, so they never change. */
export class Binding<O = LifeCycleHooks> {
  declare readonly kind: string;
  /** `undefined` once the variable is untied. */
  declare object: O | undefined;
  /** References from `retain` that are not yet released. */
  retained: number = 0;
  /** Set as soon as `untie` starts, while the hooks it calls can still use the variable. */
  declare untying?: boolean;
  /** Undoes what tying did to the outside world. `untie` calls it last. */
  declare restore?: () => void;

  constructor(kind: string, object: O) {
    if (!object || typeof object !== 'object') {
      throw new TieError('BAD_CLASS', `A tied ${kind} needs an object with hooks`);
    }
    this.kind = kind;
    this.object = object;
  }
}

/** The key of the method that Node's `console.log` and `util.inspect` call. */
export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom');

// Kept on the global object so that every installed copy of this package sees the same variables.
export const bindings: WeakMap<object, Binding> = ((globalThis as Record<symbol, WeakMap<object, Binding>>)[
  Symbol.for('perltie')
] ??= new WeakMap());

/** Starts the binding of a variable of the given kind. */
export const createBinding = <O extends object>(kind: string, object: O): Binding<O> => new Binding(kind, object);

/** Makes `variable` known to `tied`, `untie` and `retain`. */
export function register<V extends object>(variable: V, binding: Binding<object>): V {
  bindings.set(variable, binding);
  return variable;
}

/** The binding of a variable that is or was tied, and is of the given kind if one is named. */
export function bindingOf<O = LifeCycleHooks>(variable: unknown, kind?: string): Binding<O> {
  const binding = bindings.get(variable as object);
  if (!binding || (kind && binding.kind !== kind)) {
    throw new TieError('NOT_TIED', `Expected a tied ${kind ?? 'variable'}`);
  }
  return binding as Binding<O>;
}
