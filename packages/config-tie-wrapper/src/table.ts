import type { Section } from '@perltie/config-generic';

/** What a hash of the view shows. */
export interface Table {
  /** The section that it is read from. The keys stay the same while its revision does. */
  readonly section: Section;
  keys(): Iterable<string>;
  has(key: string): boolean;
  get(key: string): unknown;
}

/** Steps through the keys of a table. Walks may nest, and one goes on when its current key is removed. */
export class KeyWalk {
  readonly #table: Table;
  #revision = -1;
  #size = 0;
  #first: string | undefined;
  /** Never emptied: a removed key still leads to the one that followed it. */
  readonly #successors = new Map<string, string | undefined>();

  constructor(table: Table) {
    this.#table = table;
  }

  size(): number {
    this.#refresh();
    return this.#size;
  }

  first(): string | undefined {
    this.#refresh();
    return this.#first;
  }

  after(lastKey: string): string | undefined {
    if (this.#revision < 0) this.#refresh();
    let key = this.#successors.get(lastKey);
    while (key !== undefined && !this.#table.has(key)) key = this.#successors.get(key);
    return key;
  }

  #refresh(): void {
    const { revision } = this.#table.section;
    if (revision === this.#revision) return;
    const keys = [...this.#table.keys()];
    keys.forEach((key, index) => this.#successors.set(key, keys[index + 1]));
    this.#revision = revision;
    this.#size = keys.length;
    this.#first = keys[0];
  }
}
