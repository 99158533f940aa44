import { shapeOf } from '@perltie/deep-view';
import { tied } from '@perltie/tie-hash';
import { dataKeysOf, membersOf, shallowCopy, type Properties } from './contents.js';

/** Puts its source in place of each view in a value, such as the result of `filter`. Only what is frozen is copied. */
export function unwrap(value: unknown, sourceOf: (value: unknown) => unknown, done: Map<unknown, unknown>): unknown {
  const source = sourceOf(value);
  const shape = source === value && !tied(value) && shapeOf(value);
  if (!shape) return source;
  if (done.has(value)) return done.get(value);
  done.set(value, value);
  const replace = (member: unknown): unknown => unwrap(member, sourceOf, done);
  if (shape === 'Map' || shape === 'Set') {
    const collection = value as Map<unknown, unknown> & Set<unknown>;
    if (membersOf(collection).some((member) => !Object.is(member, replace(member)))) {
      const copy = shallowCopy(collection, replace) as unknown as typeof collection;
      collection.clear();
      copy.forEach((member, key) => (shape === 'Map' ? collection.set(key, member) : collection.add(member)));
    }
  }
  const object = value as Properties;
  for (const key of dataKeysOf(object)) {
    const member = replace(object[key]);
    if (!Object.is(member, object[key]) && !Reflect.set(object, key, member)) {
      done.set(value, Object.freeze(shallowCopy(object, replace)));
      break;
    }
  }
  return done.get(value);
}
