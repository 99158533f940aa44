/** A map that keeps its latest entries: at least `most` of them, or `mostBytes`, and at most about twice that. */
export class Latest<Key, Value> {
  readonly #most: number;
  readonly #mostBytes: number;
  #newer = new Map<Key, Value>();
  #older = new Map<Key, Value>();
  #bytes = 0;

  constructor(most: number, mostBytes: number) {
    this.#most = most;
    this.#mostBytes = mostBytes;
  }

  /** The map in which to set entries that hold on to this many `bytes`. They will be dropped together. */
  roomFor(bytes: number): Map<Key, Value> {
    if (this.#newer.size >= this.#most || this.#bytes > this.#mostBytes) {
      [this.#older, this.#newer, this.#bytes] = [this.#newer, new Map(), 0];
    }
    this.#bytes += bytes;
    return this.#newer;
  }

  get(key: Key): Value | undefined {
    return this.#newer.get(key) ?? this.#older.get(key);
  }

  /** Removes an entry, and returns its value. */
  take(key: Key): Value | undefined {
    const value = this.get(key);
    if (value === undefined) return undefined;
    this.#newer.delete(key);
    this.#older.delete(key);
    return value;
  }

  values(): Value[] {
    return [...this.#older.values(), ...this.#newer.values()];
  }
}
