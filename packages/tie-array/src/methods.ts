import { bindings, live, type Binding } from '@perltie/tie/kind';
import { derived } from './derived.js';
import { exists, fetch, sizeOf } from './elements.js';
import type { ArrayHooks } from './hooks.js';

export interface ArrayBinding extends Binding<ArrayHooks & { '~undoOnError'?<R>(change: () => R): R }> {
  variable: unknown[];
  negativeIndices?: boolean;
  joining?: boolean;
  logged?: WeakRef<unknown[]>;
}

type Method = (binding: ArrayBinding, args: unknown[]) => unknown;
type Callback = (...args: unknown[]) => unknown;

const native = Array.prototype as unknown as Record<string, Callback>;

/** An index argument by JavaScript's rules: cut to an integer, negative from the end, and kept within the size. */
function resolve(argument: unknown, size: number): number {
  const index = Math.trunc(argument as number) || 0;
  return index < 0 ? Math.max(size + index, 0) : Math.min(index, size);
}

/** Visits the elements that exist, and returns the index at which `visit` said to stop, or -1. */
function scan(binding: ArrayBinding, from: number, to: number, visit: (value: unknown, index: number) => unknown): number {
  for (let index = from; index < to; index++) {
    if (exists(binding.object, index) && visit(fetch(binding.object, index), index) === true) return index;
  }
  return -1;
}

/** A method that calls back for each element. `collect` builds its result. */
const visiting =
  (name: string, collect: (results: unknown[], value: unknown, index: number, answer: unknown) => void): Method =>
  (binding, [callback, self]) => {
    if (typeof callback !== 'function') return native[name].call([], callback);
    const size = sizeOf(binding.object);
    const results = name === 'map' ? new Array(size) : [];
    scan(binding, 0, size, (value, index) => {
      collect(results, value, index, callback.call(self, value, index, binding.variable));
    });
    return name === 'forEach' ? undefined : results;
  };

/** A native method that moves elements one by one, so a failing `STORE` would lose the one in hand. */
const rearranging =
  (name: string): Method =>
  ({ object, variable }, args) => {
    const change = (): unknown => native[name].apply(variable, args);
    return object?.['~undoOnError'] ? object['~undoOnError'](change) : change();
  };

// These call the hooks directly, which spares them a trap and a string conversion for each element.
const direct: Record<string, Method> = {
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

  forEach: visiting('forEach', () => {}),
  map: visiting('map', (results, _, index, answer) => (results[index] = answer)),
  filter: visiting('filter', (results, value, _, answer) => answer && results.push(value)),

  reduce(binding, args) {
    const [callback] = args;
    let started = args.length > 1;
    let result = args[1];
    if (typeof callback === 'function') {
      scan(binding, 0, sizeOf(binding.object), (value, index) => {
        result = started ? callback(result, value, index, binding.variable) : value;
        started = true;
      });
    }
    // The native method raises the errors for a bad callback and an empty array.
    return started && typeof callback === 'function' ? result : native.reduce.call([], callback);
  },

  indexOf(binding, [wanted, from]) {
    const size = sizeOf(binding.object);
    return size ? scan(binding, resolve(from, size), size, (value) => value === wanted) : -1;
  },

  includes(binding, [wanted, from]) {
    const size = sizeOf(binding.object);
    for (let index = size && resolve(from, size); index < size; index++) {
      const value = fetch(binding.object, index);
      if (value === wanted || Object.is(value, wanted)) return true;
    }
    return false;
  },

  slice(binding, [start, end]) {
    const size = sizeOf(binding.object);
    const from = resolve(start, size);
    const to = end === undefined ? size : resolve(end, size);
    const results = new Array(Math.max(to - from, 0));
    scan(binding, from, to, (value, index) => {
      results[index - from] = value;
    });
    return results;
  },

  join(binding, [separator = ',']) {
    // As in the native method, an array that contains itself adds nothing the second time.
    if (binding.joining) return '';
    const size = sizeOf(binding.object);
    const between = `${separator}`;
    let text = '';
    binding.joining = true;
    try {
      for (let index = 0; index < size; index++) text += `${index ? between : ''}${fetch(binding.object, index) ?? ''}`;
    } finally {
      binding.joining = false;
    }
    return text;
  },

  values(binding) {
    let index = 0;
    // Not a generator: that is slower, and `break` would close it.
    const iterator = Object.create(Object.getPrototypeOf([].values()));
    iterator.next = (): IteratorResult<unknown> => {
      if (index >= 0 && index < sizeOf(binding.object)) return { value: fetch(binding.object, index++), done: false };
      index = -1;
      return { value: undefined, done: true };
    };
    return iterator;
  },
};

/** Where a tied array finds its methods: ours first, then the native ones, which work through the traps. */
export const methods: Record<PropertyKey, unknown> = Object.create(Array.prototype);

for (const [name, method] of Object.entries(direct)) {
  methods[name] = function (this: object, ...args: unknown[]): unknown {
    const binding = bindings.get(this);
    // `this` may be something else, such as another library's Proxy around ours, which must see each step.
    return binding?.kind === 'array' ? method(binding as ArrayBinding, args) : native[name].apply(this, args);
  };
}
methods[Symbol.iterator] = methods.values;
