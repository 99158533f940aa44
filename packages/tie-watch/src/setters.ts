import type { Key, Part } from '@perltie/deep-view';

export function setterOf(object: object | null, key: Key): ((value: unknown) => void) | undefined {
  if (!object || key === '__proto__') return undefined;
  const own = Object.getOwnPropertyDescriptor(object, key);
  return own ? own.set : setterOf(Object.getPrototypeOf(object), key);
}

/** Looking for a setter at each write would cost a fifth of its time, and most objects have none. */
export const mayHaveSetters = ({ source, shape, stacked }: Part): boolean =>
  shape === 'Object' &&
  !stacked &&
  (Object.getPrototypeOf(source) !== Object.prototype || Object.keys(source).some((key) => setterOf(source, key)));
