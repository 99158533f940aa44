import { readFileSync } from 'node:fs';

/** The bytes of a file. Node's own message does not always say which file it could not read. */
export function readFile(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new Error(`cannot read ${path}: ${(error as Error).message}`, { cause: error });
  }
}
