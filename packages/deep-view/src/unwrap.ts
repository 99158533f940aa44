import { tied } from '@perltie/tie';
import { replaceMembers, shallowCopy, type Properties } from './contents.js';
import { shapeOf } from './shapes.js';

/** Puts its source in place of each view in a value, such as the result of `filter`. Only what is frozen is copied. */
export function unwrap(value: unknown, sourceOf: (value: unknown) => unknown, done?: Map<unknown, unknown>): unknown {
  const source = sourceOf(value);
  if (source !== value || tied(value) || !shapeOf(value)) return source;
  if (done?.has(value)) return done.get(value);
  done?.set(value, value);
  const replace = (member: unknown): unknown => unwrap(member, sourceOf, (done ??= new Map([[value, value]])));
  const object = value as Properties;
  // A spread of a view brings its symbols along.
  for (const symbol of Object.getOwnPropertySymbols(object)) Reflect.set(object, symbol, replace(object[symbol]));
  if (replaceMembers(object, replace)) return value;
  const copy = shallowCopy(object);
  replaceMembers(copy, replace);
  done!.set(value, Object.freeze(copy));
  return copy;
}
