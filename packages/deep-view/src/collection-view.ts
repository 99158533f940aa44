import { INSPECT } from '@perltie/tie/kind';
import type { Part } from './part.js';

type Method = (...args: unknown[]) => unknown;

const CHANGING = /^(set|add|delete|clear|getOrInsert)/;
const WALKING = new Set<unknown>(['keys', 'values', 'entries', Symbol.iterator]);

function* showEach(part: Part, items: Iterable<unknown>, pairs: boolean): Generator<unknown> {
  for (const item of items) yield pairs ? (item as unknown[]).map((value) => part.show(value)) : part.show(item);
}

function call(part: Part, name: string | symbol, args: unknown[]): unknown {
  const { source, shape } = part;
  if (CHANGING.test(String(name))) {
    const result = part.change(name as string, args);
    const view = part.view();
    return result === source ? view : part.show(result);
  }
  if (name === 'forEach') {
    const [visit, self] = args as [Method, unknown];
    args = [(value: unknown, key: unknown): unknown => visit.call(self, part.show(value), part.show(key), part.view())];
  }
  const result = Reflect.apply(
    source[name] as Method,
    source,
    args.map((value) => part.sourceOf(value)),
  );
  const pairs = name === 'entries' || (name === Symbol.iterator && shape === 'Map');
  if (WALKING.has(name)) return showEach(part, result as Iterable<unknown>, pairs);
  // `union` and the like give a new Set, whose members are still the source's.
  return shape === 'Set' && result instanceof Set ? new Set(showEach(part, result, false)) : part.show(result);
}

/**
 * The view of a Map, Set or Date. Libraries know those by their insides, which a Proxy lacks: lodash would clone one
 * as empty. So the view is a real one, which inherits its every method from a Proxy that calls the source's.
 */
export function collectionView(part: Part): object {
  const { source } = part;
  const BuiltIn = globalThis[part.shape!];
  // The one member makes `structuredClone` throw, where it would otherwise give an empty collection.
  const view: object = Reflect.construct(BuiltIn, [part.shape === 'Date' ? 0 : [[Symbol('a view')]]]);
  const methods = new Proxy(Object.create(Object.getPrototypeOf(source)) as object, {
    get(_target, key): unknown {
      if (key === INSPECT) return (): unknown => Reflect.construct(BuiltIn, [part.view()]);
      // With a Proxy among its prototypes, the engine no longer says that a Date is one.
      if (key === Symbol.toStringTag) return part.shape;
      const value = source[key];
      const bound = typeof value === 'function' && key !== 'constructor' && Object.hasOwn(BuiltIn.prototype, key);
      return bound ? (...args: unknown[]): unknown => call(part, key, args) : part.show(value, key);
    },
    set: (_target, key, value): boolean => (part.put(key, value), true),
  });
  return Object.setPrototypeOf(view, methods);
}
