import { TieError } from '@perltie/tie';
import { hasCode } from './system.js';

/** A refusal to save the file at `path`, with a code of our own. */
export function refusal(code: string, path: string, reason: string, options?: ErrorOptions): TieError {
  return Object.assign(new TieError(code, `Cannot save '${path}': ${reason}`, options), { path });
}

/** Makes an error of the system name the user's file, and not one of ours. Any other error is returned as it is. */
export function naming(path: string, error: unknown, reason?: string): unknown {
  const { syscall, code, errno, message } = (error ?? {}) as NodeJS.ErrnoException;
  if (!syscall || message.startsWith('Cannot save ')) return error;
  // Node's form is "CODE: description, call 'path'".
  const [description] = message.split(`, ${syscall}`);
  const text = `Cannot save '${path}': ${reason ? `${reason} (${description})` : description}`;
  return Object.assign(new Error(text, { cause: error }), { code, errno, syscall, path });
}

const curable = new WeakSet<object>();

/** Marks an error as one that only a new file meets. */
export function ofReplacing(error: unknown): unknown {
  curable.add(error as object);
  return error;
}

/** Runs a step that only a new file needs. If it fails with one of `codes`, the error gives the `reason`. */
export function replacing<Result>(path: string, codes: readonly string[], reason: string, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    throw hasCode(error, codes) ? ofReplacing(naming(path, error, reason)) : naming(path, error);
  }
}

/** Whether writing into the file itself would get round this error. */
export const isCuredInPlace = (error: unknown): error is Error => curable.has(error as object);
