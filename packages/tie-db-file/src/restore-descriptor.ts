import type { Traps } from '@perltie/tie-hash';

// So that listing the keys decodes no row, the descriptor of a key is an accessor, with no value in it. A test stub
// keeps that descriptor, defines a value of its own, and restores the key by defining the descriptor again.

/** The time up to a redefinition. Only the accessors that were given out hold on to the past. */
interface Period {
  end?: { readonly key: string; readonly replaced: unknown; readonly next: Period };
}

/** Traps that take back a key's accessor, as a wish for the value that has been redefined since it was given out. */
export function restoringTraps(standard: Traps, fetch: (key: string) => unknown): Partial<Traps> {
  const given = new WeakMap<object, { key: string; period: Period }>();
  let present: Period = {};
  let lastDescribed: string | undefined;

  return {
    getOwnPropertyDescriptor(target, key) {
      const descriptor = standard.getOwnPropertyDescriptor.call(this, target, key);
      if (!descriptor?.get || typeof key !== 'string') return descriptor;
      given.set(descriptor.get, { key, period: present });
      lastDescribed = key;
      return descriptor;
    },

    defineProperty(target, key, descriptor) {
      const define = (wanted: PropertyDescriptor): boolean => standard.defineProperty.call(this, target, key, wanted);
      const accessor = descriptor.get && given.get(descriptor.get);
      if (accessor?.key === key) {
        let { end } = accessor.period;
        while (end && end.key !== key) end = end.next.end;
        return !end || define({ value: end.replaced });
      }
      if (key === lastDescribed) present = (present.end = { key, replaced: fetch(key), next: {} }).next;
      return define(descriptor);
    },
  };
}
