import { TieError } from './error.js';

/** An object that knows its kind of variable. Each base class supplies the method. */
export interface Tieable<Variable> {
  '~bind'(): Variable;
}

type FactoryName = 'TIEHASH' | 'TIEARRAY' | 'TIESCALAR' | 'TIEHANDLE';

/** A class with one of the static factories. */
export type Factory<Args extends unknown[], Made> = {
  [Name in FactoryName]: Record<Name, (...args: Args) => Made>;
}[FactoryName];

/**
 * A class that has no factory, or one that only calls `new`. `Class` is inferred from the branch that gives `never`:
 * with an intersection instead, TypeScript could not infer the type arguments of a generic class from `args`.
 */
export type Constructor<Class, Args extends unknown[], Made> = Class extends unknown
  ? '~callsNew' extends keyof Class[keyof Class & FactoryName]
    ? new (...args: Args) => Made
    : Exclude<Class, unknown>
  : never;

/** Makes the object for a variable: by the class's static factory if it has one, or else by `new`. */
export function construct(Class: object, args: unknown[]): object {
  const source = Class as Partial<Record<FactoryName, (...args: unknown[]) => object>> &
    (new (...args: unknown[]) => object);
  const factory = source.TIEHASH ?? source.TIEARRAY ?? source.TIESCALAR ?? source.TIEHANDLE;
  return factory ? factory.apply(source, args) : new source(...args);
}

/**
 * Makes a variable whose every use calls the hooks of a new object of `Class`.
 * `args` go to the constructor, or to a static `TIEHASH`, `TIEARRAY`, `TIESCALAR` or `TIEHANDLE`.
 */
export function tie<Args extends unknown[], Variable, Class extends object>(
  Class: Constructor<Class, Args, Tieable<Variable>>,
  ...args: Args
): Variable;
export function tie<Args extends unknown[], Variable>(
  Class: Factory<Args, Tieable<Variable>>,
  ...args: Args
): Variable;
export function tie<Args extends unknown[], Variable>(
  Class: Factory<Args, object> & { prototype: Tieable<Variable> },
  ...args: Args
): Variable;
export function tie(Class: object, ...args: unknown[]): unknown {
  const object: Partial<Tieable<unknown>> = construct(Class, args);
  // A factory may return an object literal, whose kind is then that of the class.
  const bind = object?.['~bind'] ?? (Class as ObjectConstructor & { prototype: typeof object }).prototype?.['~bind'];
  if (!bind) {
    throw new TieError('BAD_CLASS', `${(Class as { name: string }).name} extends no tie class: use tieHash or the like`);
  }
  return bind.call(object);
}
