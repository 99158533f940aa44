import { behind } from '../values/containers.js';
import { Edit } from './edit.js';
import { replaceElements } from './elements.js';
import type { Reference } from './reference.js';

type Native = (this: unknown, ...args: unknown[]) => unknown;
type Method = (array: Reference, elements: unknown[], args: unknown[], native: Native) => unknown;

const clamp = (value: number, most: number): number => Math.max(Math.min(value, most), 0);
const toInteger = (argument: unknown): number => Math.trunc(argument as number) || 0;

/** Returns the removed elements. */
function splice(array: Reference, start: number, count: number, values: unknown[]): unknown[] {
  const elements = array.data as unknown as unknown[];
  const removed = elements.slice(start, start + count).map((part) => array.expose(part));
  Edit.apply(array, (edit) => replaceElements(edit, array, start, removed.length, values));
  return removed;
}

/** Lets the native method work on a plain array of the elements, then takes over the outcome. */
const rearrange: Method = (array, elements, args, native) => {
  const values = elements.map((part) => array.expose(part));
  native.apply(values, args);
  Edit.apply(array, (edit) => replaceElements(edit, array, 0, elements.length, values));
  return array.proxy;
};

const methods: Record<string, Method> = {
  push(array, elements, values) {
    splice(array, elements.length, 0, values);
    return elements.length;
  },

  unshift(array, elements, values) {
    splice(array, 0, 0, values);
    return elements.length;
  },

  pop: (array, elements) => splice(array, Math.max(elements.length - 1, 0), 1, [])[0],

  shift: (array) => splice(array, 0, 1, [])[0],

  splice(array, { length }, args) {
    const from = toInteger(args[0]);
    const start = clamp(from < 0 ? length + from : from, length);
    const count = args.length === 1 ? length : clamp(toInteger(args[1]), length);
    return splice(array, start, count, args.slice(2));
  },

  sort: rearrange,
  reverse: rearrange,
  fill: rearrange,
  copyWithin: rearrange,
};

/** For each native method that changes an array, one that does so with a single write rather than one for each step. */
export const atomicMethods: Map<unknown, Native> = new Map(
  Object.entries(methods).map(([name, method]) => {
    const native = (Array.prototype as unknown as Record<string, Native>)[name];
    function atomic(this: unknown, ...args: unknown[]): unknown {
      const array = behind<Reference>(this);
      const elements = array?.contents();
      // `this` may be something else, such as another library's Proxy around ours, which must see each step.
      return Array.isArray(elements) ? method(array!, elements, args, native) : native.apply(this, args);
    }
    return [native, atomic];
  }),
);
