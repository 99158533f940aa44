const lowestBit = (node: number): number => node & -node;

/**
 * How many lines each block in a row has, as a Fenwick tree. Finding a line and changing a count both take logarithmic
 * time, so a loop that works at both ends of a file does not renumber all that lies between.
 */
export class LineCounts {
  /** Node `n` holds the sum for the `lowestBit(n)` blocks that end with the `n`th. Node 0 is not used. */
  readonly #nodes = [0];
  total = 0;

  get length(): number {
    return this.#nodes.length - 1;
  }

  push(count: number): void {
    const node = this.#nodes.length;
    let sum = count;
    for (let step = 1; step < lowestBit(node); step *= 2) sum += this.#nodes[node - step];
    this.#nodes.push(sum);
    this.total += count;
  }

  /** Forgets all but the first `length` blocks. */
  truncate(length: number): void {
    this.#nodes.length = length + 1;
    this.total = 0;
    for (let node = length; node > 0; node -= lowestBit(node)) this.total += this.#nodes[node];
  }

  add(position: number, growth: number): void {
    for (let node = position + 1; node <= this.length; node += lowestBit(node)) this.#nodes[node] += growth;
    this.total += growth;
  }

  /** The block that holds the line at `index`, which must be below `total`, and the index of that block's first line. */
  find(index: number): { position: number; first: number } {
    let [position, first] = [0, 0];
    for (let step = 1 << (31 - Math.clz32(this.length)); step > 0; step >>= 1) {
      if (position + step > this.length || first + this.#nodes[position + step] > index) continue;
      position += step;
      first += this.#nodes[position];
    }
    return { position, first };
  }
}
