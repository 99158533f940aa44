import { Directive } from '@perltie/config-generic';
import { each, tied } from '@perltie/tie-hash';
import type { Plain, PlainValue } from './shapes.js';

const direct = new WeakMap<object, () => PlainValue>();

/** Says that `copy` gives what `view` shows, so that `toPlain` need not go through its hooks. */
export function allowDirectCopy(view: object, copy: () => PlainValue): object {
  direct.set(view, copy);
  return view;
}

function copy(value: unknown): PlainValue {
  if (typeof value === 'string') return value;
  if (value instanceof Directive) return value.toJSON();
  if (!tied(value)) throw new TypeError('toPlain needs a view from tie(ConfigTieWrapper, ...), or a part of one');
  const copyDirectly = direct.get(value as object);
  if (copyDirectly) return copyDirectly();
  if (Array.isArray(value)) return value.map(copy);
  // Unlike assignment, `fromEntries` makes `__proto__` an ordinary key.
  return Object.fromEntries(Array.from(each(value as object), ([key, inner]) => [key, copy(inner)]));
}

/** A deep, writable copy of a view or a part of one: plain objects, arrays and strings, with no link to the config. */
export function toPlain<View extends object>(view: View): Plain<View> {
  return copy(view) as Plain<View>;
}
