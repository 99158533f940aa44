import { TieHash } from '@perltie/tie-hash';
import { refuseWrite } from './refuse-write.js';
import { KeyWalk, type Table } from './table.js';

// TieHash declares that `tied` gives the object with the hooks. Here it gives an element, so that type is dropped.
const Hash: abstract new () => object = TieHash;

/** The hooks of every hash in a view. */
export class ReadOnlyHash extends Hash {
  readonly #table: Table;
  #walk: KeyWalk | undefined;

  constructor(table: Table) {
    super();
    this.#table = table;
  }

  /** What `tied` gives for the variable. Not a hook. */
  get '~tied'(): object {
    return this.#table.section;
  }

  /** The value under `key`, or `undefined` if there is none. */
  FETCH(key: string): unknown {
    return this.#table.get(key);
  }

  /** Whether there is a value under `key`. */
  EXISTS(key: string): boolean {
    return this.#table.has(key);
  }

  /** The first key in file order. */
  FIRSTKEY(): string | undefined {
    return this.#keys().first();
  }

  /** The key after `lastKey` in file order. */
  NEXTKEY(lastKey: string): string | undefined {
    return this.#keys().after(lastKey);
  }

  /** The number of keys. */
  SCALAR(): number {
    return this.#keys().size();
  }

  /** Throws a `TypeError`: a view is read-only. */
  STORE(_key: string, _value: unknown): void {
    refuseWrite();
  }

  /** Throws a `TypeError`: a view is read-only. */
  DELETE(_key: string): unknown {
    refuseWrite();
  }

  /** Throws a `TypeError`: a view is read-only. */
  CLEAR(): void {
    refuseWrite();
  }

  #keys(): KeyWalk {
    return (this.#walk ??= new KeyWalk(this.#table));
  }
}
