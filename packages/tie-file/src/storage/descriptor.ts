import { Buffer } from 'node:buffer';
import { closeSync, readSync } from 'node:fs';
import { TieError } from '@perltie/tie';

const forgotten = new FinalizationRegistry(closeSync);

/** An open file, which is closed when it is garbage, if not before. */
export class Descriptor {
  #fd: number | undefined;

  constructor(fd: number) {
    this.#fd = fd;
    forgotten.register(this, fd, this);
  }

  get fd(): number {
    if (this.#fd === undefined) throw new TieError('UNTIED', 'The file is closed');
    return this.#fd;
  }

  /** The `size` bytes at `offset`, or fewer if the file ends before that. */
  read(offset: number, size: number): Buffer {
    const bytes = Buffer.allocUnsafe(size);
    let filled = 0;
    for (let count = 1; count && filled < size; filled += count) {
      count = readSync(this.fd, bytes, filled, size - filled, offset + filled);
    }
    return bytes.subarray(0, filled);
  }

  close(): void {
    const fd = this.#fd;
    this.#fd = undefined;
    forgotten.unregister(this);
    if (fd !== undefined) closeSync(fd);
  }
}
