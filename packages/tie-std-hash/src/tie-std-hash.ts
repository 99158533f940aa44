import { TieHash, type HashContents } from '@perltie/tie-hash';

/** A hash that acts like a plain object. Override the hooks that should differ. */
export class TieStdHash<V = unknown> extends TieHash<V> {
  /** The data. Using it directly calls no hook. */
  readonly storage: Map<string, V>;
  /** The keys that the current walk has yet to pass, last first. `each` puts its own here for every step. */
  protected '~walk': string[] = [];
  #unseen: boolean;

  /** `contents` are copied. A subclass's `STORE` sees them when the object is tied. */
  constructor(contents?: HashContents<V>) {
    super();
    this.storage = new Map(contents && (Symbol.iterator in contents ? contents : Object.entries(contents)));
    this.#unseen = !!contents;
  }

  FETCH(key: string): V | undefined {
    return this.storage.get(key);
  }

  override STORE(key: string, value: V): void {
    this.storage.set(key, value);
  }

  override EXISTS(key: string): boolean {
    return this.storage.has(key);
  }

  /** Removes `key`, and returns its value. */
  override DELETE(key: string): V | undefined {
    const value = this.storage.get(key);
    this.storage.delete(key);
    return value;
  }

  /** Removes every key. As in Perl, it does not go through `DELETE`. */
  override CLEAR(): void {
    this.storage.clear();
  }

  override FIRSTKEY(): string | undefined {
    this['~walk'] = this.#keys().reverse();
    return this['~walk'].at(-1);
  }

  override NEXTKEY(lastKey: string): string | undefined {
    let walk = this['~walk'];
    // Another walk came between. A key that is not ours, as from a subclass that renames keys, is ignored as in Perl.
    if (walk.pop() !== lastKey && this.storage.has(lastKey)) {
      walk = this['~walk'] = this.#keys().reverse();
      walk.length = walk.indexOf(lastKey);
    }
    while (walk.length && !this.storage.has(walk.at(-1)!)) walk.pop();
    return walk.at(-1);
  }

  /** The number of keys. */
  override SCALAR(): number {
    return this.storage.size;
  }

  /** The keys in the order of a plain object: integers ascending, then the rest as they were added. */
  #keys(): string[] {
    const keys = [...this.storage.keys()];
    // Only a key that sorts before ':' can be an integer.
    return keys.some((key) => key < ':') ? Object.keys(Object.fromEntries(this.storage)) : keys;
  }

  /** Lists the keys in one step, unless a subclass has its own way to walk them. */
  protected '~keys'(): string[] | false {
    const { FIRSTKEY, NEXTKEY } = TieStdHash.prototype;
    return this.FIRSTKEY === FIRSTKEY && this.NEXTKEY === NEXTKEY && this.#keys();
  }

  /** Sends the initial contents through `STORE`; the constructor runs too early, before a subclass has its fields. */
  protected '~start'(): void {
    if (!this.#unseen) return;
    this.#unseen = false;
    const pairs = [...this.storage];
    this.storage.clear();
    for (const [key, value] of pairs) this.STORE(`${key}`, value);
  }
}
