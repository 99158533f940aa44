/** Bytes of input, or characters where the input is a string. */
export const MAX_SIZE: number = 64 * 1024 * 1024;

/** Sections inside one another. It also keeps every recursive walk well within the stack. */
export const MAX_DEPTH = 256;

/** Directives and tags. Tiny lines can stay under `MAX_SIZE` and still exhaust the heap, which no caller can catch. */
export const MAX_STATEMENTS = 5_000_000;

/** How much is built before the rest of the input is known to be within the limits. */
export const UNCHECKED_STATEMENTS = 250_000;
export const UNCHECKED_SIZE: number = 16 * 1024 * 1024;

/** Warnings kept for one file. */
export const MAX_WARNINGS = 1000;
