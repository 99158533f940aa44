import { isStandard, needs } from '@perltie/tie/kind';
import type { HashHooks } from './hooks.js';

/** Whether the keys are listed with `KEYS`. A class's own `FIRSTKEY` or `NEXTKEY` wins over it. */
export const usesKeys = (object: HashHooks): object is HashHooks & Required<Pick<HashHooks, 'KEYS'>> =>
  !!(object.KEYS && (!object.FIRSTKEY || (isStandard(object.FIRSTKEY) && isStandard(object.NEXTKEY))));

/** Whether the class has any way to list its keys. */
export const canList = (object: HashHooks): boolean => !!(object.KEYS ?? object.FIRSTKEY);

/** The key after `lastKey`, or the first one. `null` is no key either, and ends the walk. */
export const keyAfter = (object: HashHooks | undefined, lastKey?: string): string | undefined =>
  lastKey === undefined
    ? needs(object, 'FIRSTKEY', 'list keys', 'KEYS').FIRSTKEY()
    : needs(object, 'NEXTKEY', 'list keys').NEXTKEY(lastKey);

/** Every key, once each: the engine rejects a listing with repeats. */
export function collectKeys(object: HashHooks): Set<string> {
  const keys = new Set<string>();
  if (usesKeys(object)) for (const key of object.KEYS()) keys.add(`${key}`);
  else for (let key; (key = keyAfter(object, key)) != null;) keys.add(`${key}`);
  return keys;
}
