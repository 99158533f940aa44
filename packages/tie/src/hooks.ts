import { TieError } from './error.js';

/** The object of a binding; throws if the variable is untied. */
export function live<O>(object: O | undefined): O {
  if (!object) throw new TieError('UNTIED', 'The variable is untied');
  return object;
}

/** The object, once it is known to have `hook`: `needs(object, 'FETCH').FETCH(key)`. */
export function needs<O extends object, H extends keyof O & string>(
  object: O | undefined,
  hook: H,
): O & Required<Pick<O, H>> {
  if (!live(object)[hook]) {
    throw new TieError(
      'MISSING_HOOK',
      `Can't locate object method "${hook}" via package "${object!.constructor?.name}"`,
    );
  }
  return object as O & Required<Pick<O, H>>;
}

/** Whether a hook is there to be called. One marked `stub` only throws, so a binding works round it where it can. */
export function isDefined<F extends object>(hook: F | undefined): hook is F {
  return !!hook && !(hook as { stub?: boolean }).stub;
}
