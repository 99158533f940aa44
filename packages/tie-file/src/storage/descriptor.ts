import { Buffer } from 'node:buffer';
import { closeSync, readSync } from 'node:fs';
import { TieError } from '@perltie/tie';

/** A new buffer for each read would cost more than the read, and pile up until the next collection. */
const scratch = Buffer.allocUnsafeSlow(65536);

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

  /** The `size` bytes at `offset`, or fewer if the file ends before that. The next read of any file may overwrite them. */
  read(offset: number, size: number): Buffer {
    const bytes = size > scratch.length ? Buffer.allocUnsafe(size) : scratch;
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
