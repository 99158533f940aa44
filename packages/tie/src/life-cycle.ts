import { bindingOf, bindings } from './binding.js';
import { live } from './hooks.js';
import type { Retained, Tied } from './types.js';

/** `Symbol.dispose`, or what compilers use for `using` where the engine lacks it. */
export const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose');

/** The object behind a variable, or `undefined` for anything that is not tied now. */
export function tied<O>(variable: Tied<O>): O;
export function tied(variable: unknown): object | undefined;
export function tied(variable: unknown): unknown {
  // An object that only adapts another, as a config view adapts a section, names that one instead.
  const object: object | undefined = bindings.get(variable as object)?.object;
  return (object as { '~tied'?: object } | undefined)?.['~tied'] ?? object;
}

/** Calls `UNTIE`, then `DESTROY`. Using the variable afterwards throws. Does nothing to what is not tied. */
export function untie(variable: unknown): void {
  const binding = bindings.get(variable as object);
  if (!binding || binding.untying) return;
  const object = binding.object!;
  // A class that has data to save does so here, where a failure leaves the variable tied for another try.
  (object as { '~beforeUntie'?(): void })['~beforeUntie']?.();
  binding.untying = true;
  try {
    if (object.UNTIE) object.UNTIE(binding.retained);
    else if (binding.retained) console.warn(`untie attempted while ${binding.retained} inner references still exist`);
  } finally {
    try {
      if (!binding.retained) object.DESTROY?.();
    } finally {
      binding.object = undefined;
      binding.restore?.();
    }
  }
}

/** Keeps the object behind a variable alive: `DESTROY` waits until every such reference is released. */
export function retain<O>(variable: Tied<O>): Retained<O>;
export function retain(variable: object): Retained<object>;
export function retain(variable: object): Retained<object> {
  const binding = bindingOf(variable);
  const object = live(binding.object);
  let held = true;
  binding.retained++;
  const release = (): void => {
    if (!held) return;
    held = false;
    binding.retained--;
    if (!binding.retained && !binding.object) object.DESTROY?.();
  };
  return { object: tied(variable), release, [DISPOSE as typeof Symbol.dispose]: release } as Retained<object>;
}
