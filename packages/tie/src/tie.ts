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

/** A class with none of them. */
export type NoFactory = Partial<Record<FactoryName, never>>;

/** Makes the object for a variable: by the class's static factory if it has one, or else by `new`. */
export function construct(Class: object, args: unknown[]): object {
  const source = Class as Partial<Record<FactoryName, (...args: unknown[]) => object>> &
    (new (...args: unknown[]) => object);
  const factory = source?.TIEHASH ?? source?.TIEARRAY ?? source?.TIESCALAR ?? source?.TIEHANDLE;
  if (!factory && typeof source !== 'function') throw new TieError('BAD_CLASS', 'tie needs a class');
  const object = factory ? factory.apply(source, args) : new source(...args);
  if (Object(object) !== object) throw new TieError('BAD_CLASS', `${source.name}.${factory!.name} returned no object`);
  return object;
}

/**
 * Makes a variable whose every use calls the hooks of a new object of `Class`.
 * `args` go to the constructor, or to a static `TIEHASH`, `TIEARRAY`, `TIESCALAR` or `TIEHANDLE`.
 */
export function tie<Args extends unknown[], Variable>(
  Class: Factory<Args, Tieable<Variable>>,
  ...args: Args
): Variable;
export function tie<Args extends unknown[], Variable>(
  Class: Factory<Args, object> & { prototype: Tieable<Variable> },
  ...args: Args
): Variable;
export function tie<Args extends unknown[], Variable>(
  Class: (new (...args: Args) => Tieable<Variable>) & NoFactory,
  ...args: Args
): Variable;
export function tie(Class: object, ...args: unknown[]): unknown {
  const object: Partial<Tieable<unknown>> = construct(Class, args);
  const { name, prototype } = Class as { name: string; prototype?: Partial<Tieable<unknown>> };
  const bind = object['~bind'] ?? prototype?.['~bind'];
  if (!bind) throw new TieError('BAD_CLASS', `${name} extends no tie class: pass its object to tieHash or the like`);
  return bind.call(object);
}
