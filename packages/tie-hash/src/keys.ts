import { needs } from '@perltie/tie/kind';
import type { HashHooks } from './hooks.js';

/** Every key, once each: the engine rejects a listing with repeats. `null` is no key either, and ends the walk. */
export function collectKeys(object: HashHooks | undefined): Set<string> {
  const keys = new Set<string>();
  for (let key = needs(object, 'FIRSTKEY').FIRSTKEY(); key != null; key = needs(object, 'NEXTKEY').NEXTKEY(key)) {
    keys.add(`${key}`);
  }
  return keys;
}

/** Clears a hash by way of its other hooks. The keys come first, so `NEXTKEY` never meets a deleted one. */
export function deleteEachKey(object: HashHooks): void {
  for (const key of collectKeys(object)) needs(object, 'DELETE').DELETE(key);
}
