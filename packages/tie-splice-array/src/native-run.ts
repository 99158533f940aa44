/**
 * What has been read since the length was. A native method that is called on the array, as by lodash's `pull` or by
 * `Array.prototype.sort.call(array)`, does not announce itself. But the language fixes its steps: it reads the length,
 * and asks whether each element exists just before it reads it, which other code hardly does.
 */
export class NativeRun {
  /** Of the methods that write, only `splice` reads `constructor`. */
  splicing: boolean = false;
  #asked = -1;
  #read = -1;
  #value: unknown;
  /** The elements that were asked for and then read: how many, and the first. */
  #count = 0;
  #first = -1;
  readonly #size: number;

  constructor(size: number) {
    this.#size = size;
  }

  asks(index: number): void {
    this.#asked = index;
  }

  reads(index: number, value: unknown): void {
    this.#read = index;
    this.#value = value;
    if (index !== this.#asked) this.#count = 0;
    else if (!this.#count++) this.#first = index;
    this.#asked = -1;
  }

  /** If this store starts a native method's writes, how many elements it will write; `Infinity` if that is unknown. */
  writesAfterStore(index: number, value: unknown): number {
    const size = this.#size;
    const moves = this.#count > 0 && index !== this.#read && Object.is(value, this.#value);
    const rewrites = this.#count > 1 && index === this.#first;
    if (!moves && !rewrites) return 0;
    if (this.splicing || !rewrites || index > 0 || this.#read < size - 1) return Infinity;
    // `sort` has read every element. `reverse` has read the outer two, and leaves the middle one alone.
    return this.#count === size ? size : size - (size % 2);
  }

  /** `pop`, `shift` and `splice` delete the last element, which they have read, before they set the length. */
  shrinksAfterDelete(index: number): boolean {
    return index === this.#size - 1 && index === this.#read;
  }
}
