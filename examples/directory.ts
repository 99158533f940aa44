import { closeSync, constants, lstatSync, openSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { TieHash, tie } from '@perltie/tie-hash';

/** A directory as a hash: the names of its regular files are the keys, and their text the values. */
export class Directory extends TieHash<string> {
  readonly #root: string;
  readonly #writable: boolean;

  constructor(root: string, { writable = false }: { writable?: boolean } = {}) {
    super();
    this.#root = resolve(root);
    this.#writable = writable;
  }

  // Links are not files here: one could lead out of the directory.
  override EXISTS(name: string): boolean {
    return isFileName(name) && !!lstatSync(join(this.#root, name), { throwIfNoEntry: false })?.isFile();
  }

  FETCH(name: string): string | undefined {
    if (!this.EXISTS(name)) return undefined;
    return this.#open(name, constants.O_RDONLY, (file) => readFileSync(file, 'utf8'));
  }

  override STORE(name: string, text: string): void {
    this.#checkWritable();
    if (!isFileName(name)) throw new RangeError(`${JSON.stringify(name)} is not a plain file name`);
    // Converted before the file is opened, so that a bad value cannot empty it.
    const bytes = Buffer.from(text);
    const flags = this.EXISTS(name) ? constants.O_TRUNC : constants.O_CREAT | constants.O_EXCL;
    this.#open(name, constants.O_WRONLY | flags, (file) => writeFileSync(file, bytes));
  }

  override DELETE(name: string): void {
    this.#checkWritable();
    if (this.EXISTS(name)) rmSync(join(this.#root, name));
  }

  override KEYS(): string[] {
    return readdirSync(this.#root)
      .sort()
      .filter((name) => this.EXISTS(name));
  }

  #checkWritable(): void {
    if (!this.#writable) throw new TypeError(`${this.#root} is read-only: tie it with { writable: true }`);
  }

  #open<Result>(name: string, flags: number, use: (file: number) => Result): Result {
    const file = openSync(join(this.#root, name), flags | constants.O_NOFOLLOW);
    try {
      return use(file);
    } finally {
      closeSync(file);
    }
  }
}

const isFileName = (name: string): boolean => !/^\.{0,2}$|\0/.test(name) && basename(name) === name;

export function showDirectory(): void {
  const files = tie(Directory, join(import.meta.dirname, '../packages/tie'));
  console.log('files:', Object.keys(files));
  console.log('LICENSE begins:', files.LICENSE.split('\n')[0]);
  console.log('../../README.md:', files['../../README.md']);
  try {
    files.LICENSE = 'mine now';
  } catch (error) {
    console.log('writing:', (error as Error).message);
  }
}
