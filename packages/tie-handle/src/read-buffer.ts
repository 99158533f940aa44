const FIRST_READ = 8192;
const LARGEST_READ = 65536;

/** Bytes that were read from a source and not yet handed out: `bytes` from `start` up to `end`. */
export class ReadBuffer {
  bytes: Uint8Array = new Uint8Array(0);
  start = 0;
  end = 0;
  /** The most that `fill` asks for by default: 1 to read nothing ahead, 0 to make do with what is here. */
  limit: number = Infinity;
  #removed = 0;
  #step = FIRST_READ;
  readonly #source: (into: Uint8Array) => number;

  constructor(source: (into: Uint8Array) => number) {
    this.#source = source;
  }

  /** The number of bytes that wait. */
  get length(): number {
    return this.end - this.start;
  }

  /** The number of bytes handed out or dropped so far. Unlike `start`, it never goes back. */
  get passed(): number {
    return this.#removed + this.start;
  }

  /** Reads from the source once, and tells whether that gave anything. The end is not remembered: a file may grow. */
  fill(size: number = Math.min(this.#step, this.limit)): boolean {
    this.#reserve(size);
    const count = this.#source(this.bytes.subarray(this.end, this.end + size));
    this.end += count;
    if (count === this.#step) this.#step = Math.min(count * 2, LARGEST_READ);
    return count > 0;
  }

  /** Whether `length` bytes wait, after as many reads as that takes. */
  has(length: number): boolean {
    while (this.length < length) if (!this.limit || !this.fill()) return false;
    return true;
  }

  /** Hands out `length` bytes, or all there are, and reads no further. If the source throws, the bytes stay here. */
  take(length: number): Uint8Array {
    // Room grows with what arrives, so asking for far more than there is costs nothing.
    while (this.length < length && this.fill(Math.min(length - this.length, Math.max(this.length, LARGEST_READ))));
    const taken = this.bytes.slice(this.start, Math.min(this.start + length, this.end));
    this.start += taken.length;
    return taken;
  }

  /** Adds bytes as if the source had given them. */
  append(bytes: Uint8Array): void {
    this.#reserve(bytes.length);
    this.bytes.set(bytes, this.end);
    this.end += bytes.length;
  }

  /** Forgets what waits. Reads start small again, since a program that seeks may want little. */
  drop(): void {
    this.start = this.end;
    this.#step = FIRST_READ;
  }

  /** Makes room after `end`. Doubling keeps a long line linear; the memory is given back once the line has gone. */
  #reserve(size: number): void {
    const { bytes, start, end, length } = this;
    const roomy = 2 * (length + size);
    const oversized = bytes.length > 4 * Math.max(roomy, LARGEST_READ);
    if (end + size <= bytes.length && !oversized) return;
    if (bytes.length < roomy || oversized) (this.bytes = new Uint8Array(roomy)).set(bytes.subarray(start, end));
    else bytes.copyWithin(0, start, end);
    this.#removed += start;
    this.start = 0;
    this.end = length;
  }
}
