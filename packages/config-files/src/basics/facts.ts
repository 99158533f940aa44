/** Stands for what only the running server, or a shell, could tell. */
export const UNKNOWN: unique symbol = Symbol('unknown');

export type Maybe<Value> = Value | typeof UNKNOWN;

/**
 * What has been set so far, by kind and name; `Kinds` gives the type of each kind's values.
 * Whatever is changed under a condition that cannot be decided is unknown after it.
 */
export class Facts<Kinds> {
  readonly #values = new Map<string, unknown>();
  /** For each open supposition, the earlier values of what was set under it. */
  readonly #earlier: Map<string, unknown>[] = [];
  /** Grows whenever a value changes. */
  revision = 0;

  get<Kind extends keyof Kinds & string>(kind: Kind, name: string): Maybe<Kinds[Kind]> | undefined {
    return this.#values.get(`${kind} ${name}`) as Maybe<Kinds[Kind]> | undefined;
  }

  /** `undefined` unsets. */
  set<Kind extends keyof Kinds & string>(kind: Kind, name: string, value: Maybe<Kinds[Kind]> | undefined): void {
    this.#set(`${kind} ${name}`, value);
  }

  /** How many names were ever set. */
  get size(): number {
    return this.#values.size;
  }

  /** Whether what is being read may not apply at all. */
  get supposing(): boolean {
    return this.#earlier.length > 0;
  }

  suppose(): void {
    this.#earlier.push(new Map());
  }

  stopSupposing(): void {
    for (const [key, earlier] of this.#earlier.pop()!) {
      if (this.#values.get(key) === earlier) continue;
      // Put back first, for the supposition around this one to remember.
      this.#values.set(key, earlier);
      this.#set(key, UNKNOWN);
    }
  }

  #set(key: string, value: unknown): void {
    if (this.#values.get(key) === value) return;
    this.revision++;
    const earlier = this.#earlier.at(-1);
    if (earlier && !earlier.has(key)) earlier.set(key, this.#values.get(key));
    this.#values.set(key, value);
  }
}
