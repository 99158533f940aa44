import type { Traps } from '@perltie/tie-splice-array';
import { iterators } from './iterators.js';

/** Adds the lazy iterators to the `inherited` traps, and reports each write, even one that they hold back from the hooks. */
export function fileTraps(standard: Traps, inherited: Partial<Traps>, afterWrite: () => void): Partial<Traps> {
  const { get = standard.get, set = standard.set, deleteProperty = standard.deleteProperty } = inherited;
  return {
    ...inherited,

    get(target, key, receiver): unknown {
      const value: unknown = get.call(this, target, key, receiver);
      return (typeof value === 'function' && !Object.hasOwn(target, key) && iterators.get(key)) || value;
    },

    set(target, key, value, receiver): boolean {
      const done = set.call(this, target, key, value, receiver);
      afterWrite();
      return done;
    },

    deleteProperty(target, key): boolean {
      const done = deleteProperty.call(this, target, key);
      afterWrite();
      return done;
    },
  };
}
