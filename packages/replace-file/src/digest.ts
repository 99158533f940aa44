import { createHash } from 'node:crypto';

/** Stands for a text of any length in the name of a file. */
export const digestOf = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 16);
