import { TieError } from './error.js';

export function failUntied(): never {
  throw new TieError('UNTIED', 'The variable is untied');
}

/** The object of a binding; throws if the variable is untied. */
export function live<O>(object: O | undefined): O {
  if (!object) failUntied();
  return object;
}

/**
 * The object, once it is known to have `hook`: `needs(object, 'FETCH', 'read').FETCH(key)`.
 * If it has not, the error gives Perl's words, what was tried, and the hook to add.
 */
export function needs<O extends object, H extends keyof O & string>(
  object: O | undefined,
  hook: H,
  tried: string,
  toAdd: string = hook,
): O & Required<Pick<O, H>> {
  if (!live(object)[hook]) {
    throw new TieError(
      'MISSING_HOOK',
      `Can't locate object method "${hook}" via package "${object!.constructor?.name}": to ${tried}, add ${toAdd}()`,
    );
  }
  return object as O & Required<Pick<O, H>>;
}

/** Marks on a hook's function, which an override does not inherit. Other installed versions read them too. */
type Marked = { stub?: true; std?: true } | undefined;

/** Whether a hook is there to be called. One marked `stub` only throws, so a binding works round it where it can. */
export const isDefined = <F extends object>(hook: F | undefined): hook is F => !!hook && !(hook as Marked)!.stub;

/** Whether a hook does nothing but use its object's own data, so that nobody can tell whether or when it is called. */
export const isPlainHook = (hook: object | undefined): boolean => (hook as Marked)?.std === true;

/** Marks the hooks of a class for `isPlainHook`. */
export function markPlainHooks({ prototype }: { prototype: object }): void {
  for (const key of Reflect.ownKeys(prototype)) (prototype as Record<PropertyKey, Marked>)[key]!.std = true;
}

/** A setting such as `NULL_PROTOTYPE`: a static of the class, or a property of the object, as in a literal. */
export function setting(object: object, name: string): boolean | undefined {
  type Settings = Record<string, boolean | undefined>;
  return (object as Settings)[name] ?? (object.constructor as unknown as Settings | undefined)?.[name];
}
