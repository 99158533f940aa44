import { types } from 'node:util';
import { isObject, type Container } from './containers.js';
import { isEqual } from './equality.js';

// What a codec decodes besides plain objects and arrays: dates, maps, class instances, bytes. A Proxy would break
// their methods, so a change inside one cannot be saved. It is made to throw, where the language allows that.

const readOnly = new WeakSet<object>();

function refuseChange(): never {
  throw new TypeError('A change inside this value would not be saved: assign a changed copy in its place');
}

function changingMethods(value: object): string[] {
  if (types.isMap(value)) return ['set', 'delete', 'clear'];
  if (types.isSet(value)) return ['add', 'delete', 'clear'];
  return types.isDate(value) ? Object.getOwnPropertyNames(Date.prototype).filter((name) => /^set/.test(name)) : [];
}

function protect(value: unknown): void {
  // Bytes cannot be frozen, and a RegExp has to move its lastIndex.
  if (!isObject(value) || readOnly.has(value) || ArrayBuffer.isView(value) || types.isRegExp(value)) return;
  readOnly.add(value);
  for (const name of changingMethods(value)) Reflect.defineProperty(value, name, { value: refuseChange });
  Object.freeze(value);
  for (const key of Object.keys(value)) protect((value as Container)[key]);
  if (types.isMap(value) || types.isSet(value)) for (const entry of value.entries()) entry.forEach(protect);
}

export const isReadOnly = (value: unknown): boolean => readOnly.has(value as object);

/** An instance in a form through which the stored data cannot be changed. */
export function handOut(instance: object): object {
  if (Buffer.isBuffer(instance)) return Buffer.from(instance);
  if (ArrayBuffer.isView(instance) || types.isArrayBuffer(instance)) return structuredClone(instance);
  protect(instance);
  return instance;
}

/** An instance that can be changed freely, where cloning keeps it whole. One of the program's own classes is shared. */
export function copyInstance(instance: object): object {
  if (Buffer.isBuffer(instance)) return Buffer.from(instance);
  try {
    const clone = structuredClone(instance);
    if (isEqual(instance, clone)) return clone;
  } catch {
    // It has a function in it, or something else that has no clone.
  }
  return instance;
}
