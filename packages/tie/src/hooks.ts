import { TieError } from './error.js';

/** The object of a binding; throws if the variable is untied. */
export function live<O>(object: O | undefined): O {
  if (!object) throw new TieError('UNTIED', 'The variable is untied');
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

/** Marks on a hook's function, which an override therefore does not inherit. */
type Marked = { stub?: true; std?: true } | undefined;

/** Whether a hook is there to be called. One marked `stub` only throws, so a binding works round it where it can. */
export const isDefined = <F extends object>(hook: F | undefined): hook is F => !!hook && !(hook as Marked)!.stub;

/** Whether a hook is a Std class's own, so that nobody can tell whether or when it is called. */
export const isStandard = (hook: object | undefined): true | undefined => (hook as Marked)?.std;

/** Whether an object is of a Std class, and so has its data in `storage`. */
export const isStd = <O extends object>(object: O): object is O & { storage: unknown } => '~start' in object;

/** Marks the hooks of a class for `isStandard`. */
export function markStandard({ prototype }: { prototype: object }): void {
  for (const key of Reflect.ownKeys(prototype)) (prototype as Record<PropertyKey, Marked>)[key]!.std = true;
}

/** A setting such as `NULL_PROTOTYPE`: a static of the class, or a property of the object, as in a literal. */
export function setting(object: object, name: string): boolean | undefined {
  type Settings = Record<string, boolean | undefined>;
  return (object as Settings)[name] ?? (object.constructor as unknown as Settings | undefined)?.[name];
}
