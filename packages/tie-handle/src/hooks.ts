import type { LifeCycleHooks } from '@perltie/tie';

/** The hooks of a handle. An object needs only those that its users reach; `WRITE` and `READ` give the most. */
export interface HandleHooks extends LifeCycleHooks {
  /** Takes up to `length` bytes, from `bytes[offset]` on, and returns how many it took. */
  WRITE?(bytes: Uint8Array, length: number, offset: number): number;
  /** Puts up to `length` bytes at `bytes[offset]` and returns how many. 0 is the end. */
  READ?(bytes: Uint8Array, length: number, offset: number): number;
  /** Outputs the items one after another. Separators and the newline of `say` are among them. */
  PRINT?(...items: unknown[]): void;
  /** Outputs `sprintf(format, ...args)`. */
  PRINTF?(format: string, ...args: unknown[]): void;
  /** The next line with its separator, or `undefined` at the end. */
  READLINE?(): string | undefined;
  /** The next character, or `undefined` at the end. */
  GETC?(): string | undefined;
  /** Whether there is nothing more to read. */
  EOF?(): boolean;
  /** Called by `close`. */
  CLOSE?(): void;
  /** Called by `open`, with a path or a descriptor. */
  OPEN?(mode: string, path: string | number): void;
  /** Moves to `position` bytes from the start (`whence` 0), the current position (1) or the end (2). */
  SEEK?(position: number, whence: number): void;
  /** The position in bytes. */
  TELL?(): number;
  /** The descriptor, or `undefined` if none is open. */
  FILENO?(): number | undefined;
  /** Called by `binmode`, with layers such as `:raw` or `:encoding(latin1)`. */
  BINMODE?(layer: string): void;
}
