import { TieHash } from '@perltie/tie-hash';

/** The part of the browser's `Storage` that the hash uses. */
interface WebStorage {
  readonly length: number;
  key(index: number): string | null;
  getItem(key: string): string | null;
  setItem(key: string, text: string): void;
  removeItem(key: string): void;
}

/** JSON values in `localStorage`, under a prefix: `tie(StoredHash, localStorage, 'settings.')`. */
export class StoredHash<V> extends TieHash<V> {
  readonly #storage: WebStorage;
  readonly #prefix: string;

  constructor(storage: WebStorage, prefix: string) {
    super();
    this.#storage = storage;
    this.#prefix = prefix;
  }

  FETCH(key: string): V | undefined {
    const text = this.#storage.getItem(this.#prefix + key);
    return text === null ? undefined : JSON.parse(text);
  }

  override STORE(key: string, value: V): void {
    const text: string | undefined = JSON.stringify(value);
    if (text === undefined) throw new TypeError(`${key}: JSON cannot hold ${typeof value}`);
    this.#storage.setItem(this.#prefix + key, text);
  }

  override EXISTS(key: string): boolean {
    return this.#storage.getItem(this.#prefix + key) !== null;
  }

  override DELETE(key: string): void {
    this.#storage.removeItem(this.#prefix + key);
  }

  // Sorted, since the browser's own order may change with every write.
  override KEYS(): string[] {
    return Array.from({ length: this.#storage.length }, (_, index) => this.#storage.key(index)!)
      .filter((key) => key.startsWith(this.#prefix))
      .map((key) => key.slice(this.#prefix.length))
      .sort();
  }
}
