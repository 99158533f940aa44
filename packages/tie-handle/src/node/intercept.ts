import { sharedMap } from '../shared.js';

type Method = (...args: unknown[]) => unknown;

/** For the function of each cover that has been withdrawn, the property that it had covered. */
const withdrawn = sharedMap<PropertyDescriptor | undefined>('withdrawn');

const functionOf = (descriptor: PropertyDescriptor | undefined): object => descriptor?.get ?? descriptor?.value;

/** Gives one object a method or accessor, and returns a function that undoes that. They may be undone in any order. */
export function cover(target: object, name: string | symbol, descriptor: PropertyDescriptor): () => void {
  const own = (): PropertyDescriptor | undefined => Object.getOwnPropertyDescriptor(target, name);
  const covered = own();
  Object.defineProperty(target, name, { ...descriptor, configurable: true });

  return () => {
    withdrawn.set(functionOf(descriptor), covered);
    // A later cover stays, and uncovers what is below this one when it goes.
    for (let top; withdrawn.has((top = functionOf(own())));) {
      const below = withdrawn.get(top);
      if (below) Object.defineProperty(target, name, below);
      else Reflect.deleteProperty(target, name);
    }
  };
}

/** Covers a method, if the object has it, with one that is given the real method and the arguments. */
export function intercept(
  target: object,
  name: string | symbol,
  replacement: (real: Method, args: unknown[]) => unknown,
): () => void {
  const real = (Reflect.get(target, name) as Method | undefined)?.bind(target);
  if (!real) return () => {};
  return cover(target, name, { value: (...args: unknown[]) => replacement(real, args), writable: true });
}
