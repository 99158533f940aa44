import { isObject, tagOf } from '@perltie/tie/kind';

const SHAPES = ['Object', 'Map', 'Set', 'Date'] as const;

/** The kinds of object that can have a view. `Object` includes the instances of users' classes. */
export type Shape = 'Array' | (typeof SHAPES)[number];

/** `undefined` for what has no view: a primitive, a function, or a built-in such as a Promise or a typed array. */
export function shapeOf(value: unknown): Shape | undefined {
  if (!isObject(value)) return undefined;
  if (Array.isArray(value)) return 'Array';
  if (Object.getPrototypeOf(value) === Object.prototype) return 'Object';
  const tag = tagOf(value);
  // A user's class may give itself a name. Those of built-ins are global, bar the iterators and namespaces.
  const builtIn = tag in globalThis || /Generator|Iterator|\./.test(tag);
  return builtIn ? SHAPES.find((shape) => shape === tag) : 'Object';
}

/** Throws unless `source` can be tied as a hash or an array. */
export function checkSource(className: string, source: unknown): void {
  const shape = shapeOf(source);
  if (shape !== 'Object' && shape !== 'Array') {
    throw new TypeError(`${className} needs an object or an array, not ${tagOf(source)}`);
  }
}
