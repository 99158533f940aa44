import { live } from '@perltie/tie/kind';
import { derived } from './derived.js';
import { sizeOf } from './elements.js';
import { native, resolve, type Method } from './method.js';

/** A native method that moves elements one by one, so a failing `STORE` would lose the one in hand. */
const rearranging =
  (name: string): Method =>
  ({ object, variable }, args) => {
    const change = (): unknown => native[name].apply(variable, args);
    return object?.['~undoOnError'] ? object['~undoOnError'](change) : change();
  };

/** The methods that change the array. */
export const changing: Record<string, Method> = {
  push(binding, values) {
    const object = live(binding.object);
    (object.PUSH ?? derived.PUSH).apply(object, values);
    return sizeOf(object);
  },

  pop: ({ object }) => (live(object).POP ?? derived.POP).call(object),

  shift: ({ object }) => (live(object).SHIFT ?? derived.SHIFT).call(object),

  unshift({ object }, values) {
    (live(object).UNSHIFT ?? derived.UNSHIFT).apply(object, values);
    return sizeOf(object);
  },

  splice({ object }, args) {
    const size = sizeOf(object);
    const offset = resolve(args[0], size);
    const wanted = args.length === 1 ? size : Math.trunc(args[1] as number) || 0;
    const length = Math.max(Math.min(wanted, size - offset), 0);
    return (object!.SPLICE ?? derived.SPLICE).call(object, offset, length, ...args.slice(2));
  },

  sort: rearranging('sort'),
  reverse: rearranging('reverse'),
};
