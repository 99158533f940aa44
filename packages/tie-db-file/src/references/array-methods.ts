import { isObject } from '../values/containers.js';
import { branchBehind, branchOf, type Branch } from './branch.js';
import { beginDraft, discardDraft, finishDraft } from './draft.js';
import { branchOfOriginal } from './originals.js';
import { copiesOf, reveal, settle } from './placement.js';
import { write } from './write.js';

type Native = (this: unknown, ...args: unknown[]) => unknown;
type Method = (array: Branch, elements: unknown[], args: unknown[], native: Native) => unknown;

const clamp = (value: number, most: number): number => Math.max(Math.min(value, most), 0);
const toInteger = (argument: unknown): number => Math.trunc(argument as number) || 0;

/** Returns the removed elements. */
function splice(array: Branch, start: number, count: number, values: unknown[]): unknown[] {
  const elements = array.data as unknown as unknown[];
  for (let index = start; array.original && index < Math.min(start + count, elements.length); index++) {
    array.original.catchUp(index);
  }
  const removed = elements.slice(start, start + count).map((_, index) => reveal(array, start + index));
  write(array, { start, count: removed.length, values });
  return removed;
}

/** Lets the native method work on a plain array of the elements, then takes over the outcome. */
const rearrange: Method = (array, elements, args, native) => {
  array.original?.catchUp();
  const values = elements.map((_, index) => reveal(array, index));
  native.apply(values, args);
  write(array, { start: 0, count: elements.length, values });
  return array.proxy;
};

/** The methods that change an array, each with a single write rather than one for each step. */
const changing: Record<string, Method> = {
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

/** Another library's Proxy around ours must see each step. */
function stepByStep(array: Branch, wrapper: unknown, args: unknown[], native: Native): unknown {
  beginDraft(array);
  let result: unknown;
  try {
    result = native.apply(wrapper, args);
  } catch (error) {
    discardDraft(array);
    throw error;
  }
  finishDraft(array);
  return result;
}

function change(self: unknown, args: unknown[], native: Native): unknown {
  const behind = branchBehind(self);
  const array = behind && settle(behind.current);
  if (!array || !Array.isArray(array.contents())) return native.apply(self, args);
  finishDraft(array);
  if (behind.proxy !== self) return stepByStep(array, self, args, native);
  array.original?.catchUp('length');
  return changing[native.name](array, array.data as unknown as unknown[], args, native);
}

const isFound = (result: unknown): boolean => result !== -1 && result !== false;

/** Finds an object itself, or else the copy that was made of it when it was put into the array. */
function search(self: unknown, args: unknown[], native: Native): unknown {
  const [value, ...rest] = args;
  const behind = branchBehind(self);
  if (!behind || !isObject(value)) return native.apply(self, args);
  let result = behind.proxy === self ? undefined : native.apply(self, args);
  const array = behind.current;
  array.original?.catchUp();
  const branch = branchOf(value) ?? branchOfOriginal(value);
  const lookFor = (part: object): unknown => native.call(array.contents(), part, ...rest);
  if (result === undefined || !isFound(result)) result = lookFor(branch?.data ?? value);
  if (isFound(result)) return result;
  const found = [...copiesOf(value), ...(branch ? copiesOf(branch) : [])].map(lookFor).filter(isFound) as number[];
  if (!found.length || native.name === 'includes') return found[0] ?? result;
  return native.name === 'indexOf' ? Math.min(...found) : Math.max(...found);
}

function replacement(name: string, method: typeof search): [Native, Native] {
  const native = (Array.prototype as unknown as Record<string, Native>)[name];
  function replaced(this: unknown, ...args: unknown[]): unknown {
    return method(this, args, native);
  }
  // on-change tells the methods apart by their names.
  return [native, Object.defineProperty(replaced, 'name', { value: name })];
}

/** For each native method that a reference replaces, what it gives instead. */
export const arrayMethods: Map<unknown, Native> = new Map([
  ...Object.keys(changing).map((name) => replacement(name, change)),
  ...['includes', 'indexOf', 'lastIndexOf'].map((name) => replacement(name, search)),
]);
