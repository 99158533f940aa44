import { TieError, TieHandle, type Handle, type Tied } from '@perltie/tie-handle';
import { DEFAULT_LAYER, ReadBuffer, TextReader, pushLayers, stateOf } from '@perltie/tie-handle/kind';
import { parseMode } from './mode.js';
import { OpenFile } from './open-file.js';

/** A read of this size or more gains nothing from passing through the buffer. */
const LARGE_READ = 8192;

/** A handle on a real file or descriptor. Override a hook to change one thing about it. */
export class TieStdHandle extends TieHandle {
  #file: OpenFile | undefined;
  /** The call of `OPEN` that the constructor has put off. */
  #deferred: (() => void) | undefined;
  /** Lies behind the hooks, so they agree on the position however they are called. Output has no buffer to lose. */
  readonly #input = new ReadBuffer((into) => this.#open('readable').read(into, into.length, 0));

  /**
   * Opens `path`, or adopts a descriptor, in mode `<`, `>`, `>>`, `+<`, `+>` or `+>>`, which layers may follow.
   * With no arguments the handle waits for `open`.
   */
  constructor(mode?: string, path?: string | number) {
    super();
    stateOf(this).direct = { READ: TieStdHandle.prototype.READ, reader: new TextReader(this.#input) };
    if (mode === undefined && path === undefined) return;
    // The hooks of a subclass may need its fields, which do not exist until this constructor has returned.
    if (this.OPEN === TieStdHandle.prototype.OPEN) this.#attach(mode!, path!);
    else this.#deferred = () => this.OPEN(mode!, path!);
  }

  /** Opens a path or adopts a descriptor, after closing what was open. */
  override OPEN(mode: string, path: string | number): void {
    this.#deferred = undefined;
    // A mistaken mode must not cost the file that is open.
    pushLayers(DEFAULT_LAYER, parseMode(mode, path).layers);
    if (this.FILENO() !== undefined || this.#file) this.CLOSE();
    this.#attach(mode, path);
  }

  /** Closes the file, if one is open. Descriptors 0, 1 and 2 are let go but stay open. */
  override CLOSE(): void {
    const file = this.#current();
    this.#file = undefined;
    this.#input.drop();
    file?.close();
  }

  /** Reads up to `length` bytes to `bytes[offset]`, waiting for the first, and returns how many. 0 is the end. */
  override READ(bytes: Uint8Array, length: number = bytes.length, offset: number = 0): number {
    const file = this.#open('readable');
    const input = this.#input;
    // The owner of a descriptor could not get back what was read ahead.
    if (!input.length && (file.adopted || length >= LARGE_READ)) return file.read(bytes, length, offset);
    if (length) input.has(1);
    const count = Math.min(length, input.length);
    bytes.set(input.bytes.subarray(input.start, input.start + count), offset);
    input.start += count;
    return count;
  }

  /** Hands `length` bytes, from `bytes[offset]` on, to the system, and returns that number. */
  override WRITE(bytes: Uint8Array, length: number = bytes.length, offset: number = 0): number {
    const file = this.#open('writable');
    if (this.#input.length && file.seekable) this.#seek(0, 1);
    // Never a short write, which would have a subclass transform the rest a second time.
    let written = 0;
    while (written < length) {
      const count = file.write(bytes, length - written, offset + written);
      if (!count) break;
      written += count;
    }
    return written;
  }

  /** Whether there is nothing more to read, as is always so in a file opened only for output. */
  override EOF(): boolean {
    return !this.#open().mode.readable || super.EOF();
  }

  /** Moves to `position` bytes from the start (`whence` 0), the current position (1) or the end (2). */
  override SEEK(position: number, whence: number = 0): void {
    this.#seek(position, whence);
  }

  /** The position in bytes. For a pipe or a terminal, the number of bytes that have passed. */
  override TELL(): number {
    return this.#open().tell() - this.#input.length;
  }

  /** The descriptor, or `undefined` if none is open. */
  override FILENO(): number | undefined {
    return this.#current()?.fd;
  }

  /** Sets how text becomes bytes and back, until the next `OPEN`. */
  override BINMODE(layer: string): void {
    this.#open();
    super.BINMODE(layer);
  }

  /** Closes the file, if it is still open. */
  override DESTROY(): void {
    if (this.#current()) this.CLOSE();
  }

  /** How `tie` makes the handle for this object. */
  override '~bind'(): Handle & Tied<this> {
    this.#current();
    return super['~bind']();
  }

  #attach(modeText: string, path: string | number): void {
    const mode = parseMode(modeText, path);
    const layer = pushLayers(DEFAULT_LAYER, mode.layers);
    this.#file = new OpenFile(mode, path);
    this.#input.drop();
    stateOf(this).layer = layer;
  }

  #seek(position: number, whence: number): void {
    this.#open().seek(whence === 1 ? position - this.#input.length : position, whence);
    this.#input.drop();
  }

  #current(): OpenFile | undefined {
    const open = this.#deferred;
    this.#deferred = undefined;
    open?.();
    return this.#file;
  }

  /** The file, once it is known to be open, and open for the use that is named. */
  #open(use?: 'readable' | 'writable'): OpenFile {
    const file = this.#current();
    if (!file) throw new TieError('EBADF', 'The handle is closed, or was never opened');
    if (use && !file.mode[use]) {
      const allowed = use === 'readable' ? 'output' : 'input';
      throw new TieError('EBADF', `The handle on ${file.name} is open only for ${allowed}`);
    }
    return file;
  }
}
