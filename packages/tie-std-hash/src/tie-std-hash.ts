import { TieHash, type HashContents } from '@perltie/tie-hash';
import { continueWalk, resumeWalk, startWalk, type Walk } from './walks.js';

/** A hash that acts like a plain object. Override the hooks that should differ. */
export class TieStdHash<V = unknown> extends TieHash<V> {
  /** The data. Using it directly calls no hook. */
  readonly storage: Map<string, V>;
  readonly #walks: Walk[] = [];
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

  /** Removes every key. A subclass that overrides `DELETE` but not this hook sees each key go. */
  override CLEAR(): void {
    const { CLEAR, DELETE } = TieStdHash.prototype;
    if (this.DELETE !== DELETE && this.CLEAR === CLEAR) super.CLEAR();
    else this.storage.clear();
  }

  override FIRSTKEY(): string | undefined {
    return continueWalk(this.#walks, this.storage, startWalk(this.storage));
  }

  override NEXTKEY(lastKey: string): string | undefined {
    return continueWalk(this.#walks, this.storage, resumeWalk(this.#walks, this.storage, lastKey));
  }

  /** The number of keys. */
  override SCALAR(): number {
    return this.storage.size;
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
