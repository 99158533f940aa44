import { needs } from '@perltie/tie/kind';
import type { HashHooks } from './hooks.js';

/** A key from `FIRSTKEY` or `NEXTKEY` as text. A `null` meant as the end would otherwise walk for ever. */
export function checkedKey(key: string): string {
  if (key === null) throw new TypeError('FIRSTKEY and NEXTKEY end a walk with undefined, not null');
  return `${key}`;
}

/** Every key, once each: the engine rejects a listing with repeats. */
export function collectKeys(object: HashHooks | undefined): Set<string> {
  const keys = new Set<string>();
  for (let key = needs(object, 'FIRSTKEY').FIRSTKEY(); key !== undefined; key = needs(object, 'NEXTKEY').NEXTKEY(key)) {
    keys.add(checkedKey(key));
  }
  return keys;
}

/** Clears a hash by way of its other hooks. The keys come first, so `NEXTKEY` never meets a deleted one. */
export function deleteEachKey(object: HashHooks): void {
  for (const key of collectKeys(object)) needs(object, 'DELETE').DELETE(key);
}
