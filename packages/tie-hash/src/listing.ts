import type { HashHooks } from './hooks.js';
import { collectKeys, givenKeys, positionOf } from './keys.js';

/** With more keys than this, a search for each of them takes too long. */
const MANY_KEYS = 1000;

/** Whether `FETCH` has a value for the key. One that throws has none. */
function fetches(object: HashHooks, key: string): boolean {
  try {
    return object.FETCH?.(key) !== undefined;
  } catch {
    return false;
  }
}

/**
 * Says which keys a class without `EXISTS` has. A search of `KEYS` is exact, but takes quadratic time for a caller that
 * asks about every key. So a list of the keys is kept until the synchronous run ends, and serves two such callers:
 * - `Object.keys` and the like, which list the keys and then ask about each in order;
 * - a comparison, which asks in any order. If the keys are many, a listed key counts while `FETCH` still finds it.
 */
export class Listing {
  /** The keys that are yet to be asked about in order, from `#next` on. */
  #inOrder: string[] = [];
  #next = 0;
  #lastSize = 0;
  /** All the keys, once they have proved to be many. */
  #many: Set<string> | undefined;
  #expiring = false;

  /** Notes that the hash has been listed. */
  remember(keys: string[]): void {
    this.#inOrder = keys;
    this.#next = 0;
    this.#lastSize = keys.length;
    this.#expireSoon();
  }

  /** Whether `key` is the next one in the list. Any other question ends the trust in that order. */
  confirms(key: string): boolean {
    if (this.#inOrder[this.#next] !== key) {
      this.#inOrder = [];
      return false;
    }
    this.#next++;
    return true;
  }

  /** Whether the class has the key. */
  finds(object: HashHooks, wanted: string): boolean {
    if (this.#many?.has(wanted) && fetches(object, wanted)) return true;
    const keys = givenKeys(object);
    const position = positionOf(keys, wanted);
    if (position < 0) return false;
    const knownSize = Array.isArray(keys) ? keys.length : Math.max(this.#lastSize, position + 1);
    if (knownSize > MANY_KEYS && !this.#many) {
      this.#many = new Set(collectKeys(object));
      this.#expireSoon();
    }
    return true;
  }

  /** A `for...in` loop that deletes its current key leaves the rest of the list true. */
  deleting(key: string): void {
    if (this.#inOrder[this.#next - 1] !== key) this.#inOrder = [];
    this.#many?.delete(key);
  }

  clear(): void {
    this.#inOrder = [];
    this.#many = undefined;
  }

  #expireSoon(): void {
    if (this.#expiring) return;
    this.#expiring = true;
    void Promise.resolve().then(() => {
      this.#expiring = false;
      this.clear();
    });
  }
}
