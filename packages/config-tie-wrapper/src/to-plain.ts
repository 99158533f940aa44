import { Directive } from '@perltie/config-generic';
import { nodeOf, type SectionNode } from '@perltie/config-generic/kind';
import { each, tied } from '@perltie/tie-hash';
import { copySection } from './copy-section.js';
import type { ConfigViewOptions } from './options.js';
import type { Plain, PlainValue } from './shapes.js';

const direct = new WeakMap<object, ConfigViewOptions>();

/** Says that `view` shows a section with these options and nothing else, so a copy need not go through its hooks. */
export function allowDirectCopy(view: object, options: ConfigViewOptions): object {
  direct.set(view, options);
  return view;
}

function copy(value: unknown): PlainValue {
  if (typeof value === 'string') return value;
  if (value instanceof Directive) return value.toJSON();
  if (!tied(value)) throw new TypeError('toPlain needs a view from tie(ConfigTieWrapper, ...), or a part of one');
  const options = direct.get(value as object);
  if (options) return copySection(nodeOf(tied(value)) as SectionNode, options);
  if (Array.isArray(value)) return value.map(copy);
  // Unlike assignment, `fromEntries` makes `__proto__` an ordinary key.
  return Object.fromEntries(Array.from(each(value as object), ([key, inner]) => [key, copy(inner)]));
}

/** A deep, writable copy of a view or a part of one: plain objects, arrays and strings, with no link to the config. */
export function toPlain<View extends object>(view: View): Plain<View> {
  return copy(view) as Plain<View>;
}
