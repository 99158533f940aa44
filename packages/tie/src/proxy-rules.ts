/** Refuses what no hook can express. */
export function refuse(): never {
  throw new TypeError('A tied variable cannot be frozen, sealed or redefined');
}

/** Whether defining a property amounts to storing a value; refuses a definition that asks for more. */
export function storesValue(descriptor: PropertyDescriptor): boolean {
  // The engine gives a trap only the attributes that were asked for, and the flags as booleans.
  if (Object.entries(descriptor).some(([name, setting]) => name !== 'value' && setting !== true)) refuse();
  return 'value' in descriptor;
}

/** The engine asks for a descriptor of every key it lists; an accessor answers without fetching the value. */
export function describeElement(variable: object, key: string): PropertyDescriptor {
  return {
    get: () => (variable as Record<string, unknown>)[key],
    set: (value: unknown) => {
      (variable as Record<string, unknown>)[key] = value;
    },
    enumerable: true,
    configurable: true,
  };
}

/** Whether an assignment was made to an object that inherits from the variable, and so belongs on that object. */
export function heirOf(variable: object, receiver: object): boolean {
  return receiver !== variable && {}.isPrototypeOf.call(variable, receiver);
}

/** An emptied copy to show in a log. Node spots cycles by identity, so the last copy is used again while it lives. */
export function reuseForLog<Copy extends object>(owner: { logged?: WeakRef<Copy> }, fresh: Copy): Copy {
  const copy = owner.logged?.deref() ?? fresh;
  owner.logged = new WeakRef(copy);
  for (const key of Reflect.ownKeys(copy)) Reflect.deleteProperty(copy, key);
  return copy;
}
