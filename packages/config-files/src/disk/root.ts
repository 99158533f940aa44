import { existsSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { refuse } from '../basics/refusal.js';

/** Translates between the caller's paths and the server's, which differ where a folder stands for `/`. */
export class Root {
  /** The real path of that folder, if there is one. */
  readonly real: string | undefined;
  readonly #given: string | undefined;
  /** Whether the caller named the main file with the root in front, and so gets all paths that way. */
  readonly #prefixed: boolean;

  constructor(root: string | undefined, mainFile: string) {
    this.#given = root === undefined ? undefined : resolve(root);
    if (this.#given && !(existsSync(this.#given) && statSync(this.#given).isDirectory())) {
      refuse('MISSING_FILE', `the root, ${this.#given}, is not a folder`);
    }
    this.real = this.#given && realpathSync(this.#given);
    this.#prefixed = this.#within(mainFile) !== undefined;
  }

  /** The server's absolute path for one that the caller gave. */
  toServer(path: string): string {
    return this.#given ? resolve(sep, this.#within(path) ?? path) : resolve(path);
  }

  toCaller(path: string): string {
    return this.#prefixed ? join(this.#given!, path) : path;
  }

  /** The rest of a path on this machine that starts with the root. */
  #within(path: string): string | undefined {
    if (!this.#given) return undefined;
    return [this.#given, this.real!]
      .map((root) => relative(root, resolve(path)))
      .find((rest) => rest.split(sep)[0] !== '..' && !isAbsolute(rest));
  }
}
