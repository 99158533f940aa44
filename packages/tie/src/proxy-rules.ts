/** Refuses what no hook can express. */
export function refuse(): never {
  throw new TypeError('A tied variable cannot be frozen or redefined');
}

/** Whether defining a property amounts to storing a value; refuses a definition that asks for more. */
export function storesValue(descriptor: PropertyDescriptor): boolean {
  // The engine gives a trap only the attributes that were asked for, and the flags as booleans.
  if (Object.entries(descriptor).some(([name, setting]) => name !== 'value' && setting !== true)) refuse();
  return 'value' in descriptor;
}

/** Whether an assignment was made to an object that inherits from the variable, and so belongs on that object. */
export function heirOf(variable: object, receiver: object): boolean {
  return receiver !== variable && Object.prototype.isPrototypeOf.call(variable, receiver);
}
