import { closeSync, fstatSync, openSync, readSync, writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { TieError } from '@perltie/tie-handle';
import type { Mode } from './mode.js';
import { describe, readToEnd } from './offset.js';

/** An open descriptor with a position. Every call blocks until it is done, and nothing is buffered. */
export class OpenFile {
  readonly fd: number;
  readonly mode: Mode;
  /** How errors refer to the file. */
  readonly name: string;
  /** Whether the descriptor came from the caller, who may go on using it. */
  readonly adopted: boolean;
  readonly seekable: boolean;
  readonly #append: boolean;
  /** Set by a seek. Until then the descriptor's own offset is used, so that others who share it stay in step. */
  #position: number | undefined;
  #transferred = 0;

  constructor(mode: Mode, path: string | number) {
    this.mode = mode;
    this.adopted = typeof path === 'number';
    this.name = this.adopted ? `descriptor ${path}` : `'${path}'`;
    this.fd = typeof path === 'number' ? path : openSync(path, mode.flags);
    const stats = this.#call(() => fstatSync(this.fd));
    // Told by what it is and not by what it is not, because on Windows `isFIFO` and `isSocket` are always false.
    this.seekable = stats.isFile() || stats.isBlockDevice() || (stats.isCharacterDevice() && !isatty(this.fd));
    const known = this.adopted ? describe(this.fd) : undefined;
    this.#append = known?.append ?? mode.append;
    if (!mode.append || !this.seekable) return;
    // An adopted descriptor may not have been opened to append, and must not overwrite what is there.
    if (this.adopted && !known) readToEnd(this.fd);
    if (known?.offset !== stats.size) this.#position = stats.size;
  }

  read(bytes: Uint8Array, length: number, offset: number): number {
    return this.#advance(this.#call(() => readSync(this.fd, bytes, offset, length, this.#position ?? null)));
  }

  write(bytes: Uint8Array, length: number, offset: number): number {
    // Appending ignores the position, and leaves the descriptor's own offset at the end.
    if (this.#append && length) this.#position = undefined;
    return this.#advance(this.#call(() => writeSync(this.fd, bytes, offset, length, this.#position ?? null)));
  }

  tell(): number {
    if (this.#position !== undefined) return this.#position;
    if (!this.seekable || !(this.adopted || this.#append)) return this.#transferred;
    const offset = describe(this.fd)?.offset;
    if (offset !== undefined) return offset;
    this.#position = readToEnd(this.fd);
    // What is only written to is nearly always at its end.
    return this.#position ?? fstatSync(this.fd).size;
  }

  seek(position: number, whence: number): void {
    if (!this.seekable) throw new TieError('ESPIPE', `Cannot seek on ${this.name}: it is a pipe, socket or terminal`);
    const target = position + [() => 0, () => this.tell(), () => fstatSync(this.fd).size][whence]?.();
    if (!Number.isSafeInteger(target) || target < 0) {
      throw new TieError('EINVAL', `Cannot seek on ${this.name} to position ${target}`);
    }
    this.#position = target;
  }

  close(): void {
    // Node goes on using the standard descriptors, and the next file to be opened would take the place of a closed one.
    if (!this.adopted || (this.fd > 2 && !this.mode.borrowed)) this.#call(() => closeSync(this.fd));
  }

  #advance(count: number): number {
    this.#transferred += count;
    if (this.#position !== undefined) this.#position += count;
    return count;
  }

  /** Repeats a system call until the descriptor is ready for it, and adds the file's name to its error. */
  #call<Result>(call: () => Result): Result {
    for (let pause = 0.05; ; pause = Math.min(pause * 2, 20)) {
      try {
        return call();
      } catch (error) {
        const failure = error as NodeJS.ErrnoException;
        if (failure.code !== 'EAGAIN' && failure.code !== 'EINTR') {
          if (failure.syscall) failure.message += ` ${this.name}`;
          throw failure;
        }
      }
      // There is no synchronous poll, but this sleeps without using the processor.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}
