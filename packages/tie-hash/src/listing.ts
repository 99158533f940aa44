/**
 * The keys that a class without `EXISTS` has just listed. `Object.keys` and the like go on to ask whether each one
 * exists, in order, and a search for each would take quadratic time. Any other question ends the trust in the list,
 * and so does the end of the synchronous run.
 */
export class Listing {
  #keys: string[] = [];
  #next = 0;
  #expiring = false;

  remember(keys: string[]): void {
    this.#keys = keys;
    this.#next = 0;
    if (this.#expiring) return;
    this.#expiring = true;
    void Promise.resolve().then(() => {
      this.#expiring = false;
      this.clear();
    });
  }

  /** Whether `key` is the next one in the list. */
  confirms(key: string): boolean {
    if (this.#keys[this.#next] !== key) {
      this.clear();
      return false;
    }
    this.#next++;
    return true;
  }

  /** A `for...in` loop that deletes its current key leaves the rest of the list true. */
  deleting(key: string): void {
    if (this.#keys[this.#next - 1] !== key) this.clear();
  }

  clear(): void {
    this.#keys = [];
  }
}
