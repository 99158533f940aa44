import { refuse } from '@perltie/tie/kind';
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
    return result === source ? part.view() : part.show(result);
  }
  if (name === 'forEach') {
    const [visit, self] = args as [Method, unknown];
    args = [(value: unknown, key: unknown): unknown => visit.call(self, part.show(value), part.show(key), part.view())];
  }
  const result = Reflect.apply(source[name] as Method, source, args.map((value) => part.sourceOf(value)));
  const pairs = name === 'entries' || (name === Symbol.iterator && shape === 'Map');
  if (WALKING.has(name)) return showEach(part, result as Iterable<unknown>, pairs);
  // `union` and the like give a new Set, whose members are still the source's.
  return shape === 'Set' && result instanceof Set ? new Set(showEach(part, result, false)) : part.show(result);
}

/** The view of a Map, Set or Date. Their methods work only on the object itself, so each is called there. */
export function collectionView(part: Part): object {
  const { source, shape } = part;
  const builtIn = globalThis[shape!].prototype;
  return new Proxy(source, {
    get(_source, key): unknown {
      // A Date's kind shows only on the Date itself, and deep comparisons go by it.
      if (key === Symbol.toStringTag) return shape;
      const value = source[key];
      const bound = typeof value === 'function' && key !== 'constructor' && Object.hasOwn(builtIn, key);
      return bound ? (...args: unknown[]): unknown => call(part, key, args) : part.show(value, key);
    },
    set: (_source, key, value): boolean => (part.put(key, value), true),
    deleteProperty: (_source, key): boolean => (part.remove(key), true),
    getOwnPropertyDescriptor(_source, key): PropertyDescriptor | undefined {
      const own = Reflect.getOwnPropertyDescriptor(source, key);
      return own?.configurable ? { value: part.show(source[key], key), enumerable: own.enumerable, configurable: true } : own;
    },
    defineProperty: refuse,
    setPrototypeOf: refuse,
    preventExtensions: refuse,
  });
}
