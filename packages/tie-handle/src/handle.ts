/**
 * A tied file handle. Iterating over it reads lines.
 * A failure is thrown; a method that returns a boolean gives `false` only when its hook returned `false`.
 */
export interface Handle extends Iterable<string> {
  /** Perl's `$,`: what `print` and `say` put between their items. */
  fieldSeparator: string | undefined;
  /** Perl's `$\`: what `print` puts after its last item. */
  outputSeparator: string | undefined;
  /** Perl's `$/`: what ends a line, at first `'\n'`. `undefined` reads all that is left; `''` reads paragraphs. */
  inputSeparator: string | undefined;

  /** Prints the items: a `Uint8Array` as its bytes, `null` and `undefined` as nothing, anything else as a string. */
  print(...items: unknown[]): boolean;
  /** Prints the items, and a newline in place of `outputSeparator`. */
  say(...items: unknown[]): boolean;
  /** Prints `sprintf(format, ...args)`, with no separators. */
  printf(format: string, ...args: unknown[]): boolean;
  /** Writes all of `data` and returns the number of bytes. */
  write(data: string | Uint8Array): number;
  /** Reads `length` bytes. Fewer come back only at the end, and none after it. */
  read(length: number): Uint8Array;
  /** Reads one character, or gives `undefined` at the end. */
  getc(): string | undefined;
  /** Reads one line with its separator, or gives `undefined` at the end. */
  readline(): string | undefined;
  /** Reads all the lines that are left. */
  readlines(): string[];
  /** Whether there is nothing more to read. On a pipe or a terminal it waits to find out. */
  eof(): boolean;
  /** Moves to `position` bytes from the start (`whence` 0, the default), the current position (1) or the end (2). */
  seek(position: number, whence?: number): boolean;
  /** The position, in bytes, of the next read or write. */
  tell(): number;
  /** The descriptor, or `undefined` if none is open. */
  fileno(): number | undefined;
  /** Sets how text becomes bytes: `:raw` (the default), `:utf8`, `:encoding(NAME)`, `:crlf`, or several in a row. */
  binmode(layer?: string): boolean;
  /** Opens a path or a descriptor on this handle. */
  open(mode: string, path: string | number): boolean;
  /** Closes the handle. It stays tied, and may be opened again. */
  close(): boolean;
  /** Reads line by line. Leaving the loop early leaves the other lines unread. */
  [Symbol.iterator](): IterableIterator<string>;
}
