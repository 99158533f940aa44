/** The hooks of an array that takes a change whole. */
export interface Spliceable {
  FETCH(index: number): unknown;
  FETCHSIZE(): number;
  REPLACE(offset: number, length: number, values: unknown[]): void;
}

/** Writes that are held back, to reach the class as one change. */
export class Draft {
  readonly written: Map<number, unknown> = new Map();
  size: number;
  readonly #deletions = new Map<number, () => void>();
  readonly #array: Spliceable;

  constructor(array: Spliceable) {
    this.#array = array;
    this.size = array.FETCHSIZE();
  }

  write(index: number, value: unknown): void {
    this.#deletions.delete(index);
    this.written.set(index, value);
    this.size = Math.max(this.size, index + 1);
  }

  /** A native method cuts off or overwrites what it deletes. Any other deletion is made `directly`, at the commit. */
  delete(index: number, directly: () => void): void {
    this.written.set(index, undefined);
    this.#deletions.set(index, directly);
  }

  commit(): void {
    const deletions = [...this.#deletions].filter(([index]) => index < this.size);
    for (const [index] of deletions) this.written.delete(index);
    this.#replace();
    for (const [, directly] of deletions) directly();
  }

  /** Replaces the stretch of the array that the writes span. */
  #replace(): void {
    const { written, size } = this;
    const array = this.#array;
    const oldSize = array.FETCHSIZE();
    const growth = size - oldSize;
    if (!growth && !written.size) return;
    const at = (index: number): unknown => (written.has(index) ? written.get(index) : array.FETCH(index));
    let start = Math.min(size, oldSize);
    let end = growth ? size : 0;
    for (const index of written.keys()) {
      start = Math.min(start, index);
      end = Math.min(Math.max(end, index + 1), size);
    }
    // Elements that only moved up or down with the end are no part of the change.
    while (growth && end > start + Math.max(growth, 0) && Object.is(at(end - 1), array.FETCH(end - 1 - growth))) end--;
    array.REPLACE(
      start,
      end - growth - start,
      Array.from({ length: end - start }, (_, step) => at(start + step)),
    );
  }
}
