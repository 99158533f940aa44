import { TieArray } from '@perltie/tie-array';

/**
 * An array that acts like a plain one. Override the hooks that should differ:
 * `STORE` sees each value that enters, and `FETCH` each value that leaves.
 */
export class TieStdArray<V = unknown> extends TieArray<V> {
  /** The data. Using it directly calls no hook. */
  readonly storage: V[];
  #unseen: boolean;

  /** `contents` are copied. A subclass's `STORE` sees them when the object is tied. */
  constructor(contents?: Iterable<V>) {
    super();
    this.storage = Array.isArray(contents) ? ([] as V[]).concat(contents) : [...(contents ?? [])];
    this.#unseen = this.storage.length > 0;
  }

  FETCH(index: number): V | undefined {
    return this.storage[index];
  }

  /** An override must not move or remove other elements: it may be running part-way through a `splice`. */
  STORE(index: number, value: V): void {
    this.storage[index] = value;
  }

  FETCHSIZE(): number {
    return this.storage.length;
  }

  STORESIZE(size: number): void {
    this.storage.length = size;
  }

  override EXISTS(index: number): boolean {
    return index in this.storage;
  }

  /** Leaves a hole at `index`, and returns what was there. */
  override DELETE(index: number): V | undefined {
    const value = this.storage[index];
    delete this.storage[index];
    return value;
  }

  override CLEAR(): void {
    this.storage.length = 0;
  }

  override PUSH(...values: V[]): void {
    for (let i = 0; i < values.length; i++) this.STORE(this.storage.length, values[i]);
  }

  override POP(): V | undefined {
    const value = this.storage.length ? this.FETCH(this.storage.length - 1) : undefined;
    this.storage.pop();
    return value;
  }

  override SHIFT(): V | undefined {
    const value = this.storage.length ? this.FETCH(0) : undefined;
    this.storage.shift();
    return value;
  }

  override UNSHIFT(...values: V[]): void {
    this.#splice(0, 0, values);
  }

  override SPLICE(offset: number, length: number, ...values: V[]): V[] {
    return this.#splice(offset, length, values);
  }

  #splice(offset: number, length: number, values: V[]): V[] {
    const { storage } = this;
    const removed = storage.slice(offset, offset + length).map((_, index) => this.FETCH(offset + index) as V);
    const old = storage.splice(offset, length, ...values);
    // The new values enter through STORE alone, so their places start as holes.
    let end = offset + values.length;
    for (let index = offset; index < end; index++) delete storage[index];
    try {
      let index = offset;
      for (const value of values) {
        this.STORE(index, value);
        // As with `push`, a value that STORE chose to drop takes no place.
        if (index in storage) index++;
        else end -= storage.splice(index, 1).length;
      }
    } catch (error) {
      this.#reset(storage.slice(0, offset).concat(old, storage.slice(end)));
      throw error;
    }
    return removed;
  }

  #reset(contents: V[]): void {
    this.storage.length = 0;
    Object.assign(this.storage, contents).length = contents.length;
  }

  /** Puts the elements back if `sort` or `reverse` fails half-way. */
  protected '~undoOnError'<R>(change: () => R): R {
    const before = this.storage.slice();
    try {
      return change();
    } catch (error) {
      this.#reset(before);
      throw error;
    }
  }

  /** Sends the initial contents through `STORE`; the constructor runs too early, before a subclass has its fields. */
  protected '~start'(): void {
    const { storage } = this;
    if (!this.#unseen || this.STORE === TieStdArray.prototype.STORE) return;
    this.#unseen = false;
    const contents = storage.splice(0);
    for (let index = 0; index < contents.length; index++) {
      if (index in contents) this.STORE(storage.length, contents[index]);
      else storage.length++;
    }
  }
}
