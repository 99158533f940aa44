import type { Part } from './part.js';

type Method = (this: object, ...args: unknown[]) => unknown;

const native = Array.prototype as unknown as Record<string, Method>;

/** The part behind each view of an array. */
export const arrayParts: WeakMap<object, Part> = new WeakMap();

function change(part: Part, name: string, args: unknown[]): unknown {
  const [compare] = args;
  if (name === 'sort' && typeof compare === 'function') {
    args = [(a: unknown, b: unknown): unknown => compare(part.show(a), part.show(b))];
  }
  const result = part.change(name, args);
  if (result === part.source) return part.view();
  return name === 'splice' ? (result as unknown[]).map((value) => part.show(value)) : part.show(result);
}

/** A search takes the value itself as well as its view. An array that a getter made may hold either. */
function search(part: Part, name: string, [wanted, ...rest]: unknown[]): unknown {
  const find = (value: unknown): unknown => (part.source[name] as Method)(value, ...rest);
  const source = part.sourceOf(wanted);
  const found = find(source);
  return (found === -1 || found === false) && !Object.is(source, wanted) ? find(wanted) : found;
}

const viewMethod =
  (run: typeof change) =>
  (name: string): [string, Method] => [
    name,
    function (...args) {
      const part = arrayParts.get(this);
      // Another library's Proxy around the view must see each step.
      return part ? run(part, name, args) : native[name].apply(this, args);
    },
  ];

/** The methods that a view passes to its source whole. */
export const arrayMethods: Map<unknown, Method> = new Map([
  ...['push', 'pop', 'shift', 'unshift', 'splice', 'sort', 'reverse', 'fill', 'copyWithin'].map(viewMethod(change)),
  ...['indexOf', 'lastIndexOf', 'includes'].map(viewMethod(search)),
]);
