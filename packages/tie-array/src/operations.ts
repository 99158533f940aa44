import { bindingOf, live, needs } from '@perltie/tie/kind';
import { derived } from './derived.js';
import { resize, store } from './elements.js';
import type { ArrayHooks } from './hooks.js';

const objectOf = (array: object): ArrayHooks => live(bindingOf<ArrayHooks>(array, 'array').object);

/** Removes every element, with one `CLEAR`: Perl's `@a = ()`. */
export function clear(array: readonly unknown[]): void {
  const object = objectOf(array);
  (object.CLEAR ?? derived.CLEAR).call(object);
}

/** Replaces the contents, with `CLEAR`, `EXTEND` and then a `STORE` for each value: Perl's `@a = (...)`. */
export function assign<V>(array: V[], values: Iterable<NoInfer<V>>): void {
  const object = needs(objectOf(array), 'STORE');
  // Read first: the values may be the array itself, or depend on it.
  const copy = Array.isArray(values) ? values.slice() : [...values];
  clear(array);
  if (!copy.length) return;
  object.EXTEND?.(copy.length);
  copy.forEach((value, index) => store(object, index, value));
  if (!(copy.length - 1 in copy)) resize(object, copy.length);
}
