// The types behind the overloads of `tie`. TypeScript reports every overload whose arguments have the wrong type, but
// not one that wants another number of them. So an overload that is not meant for a class asks for too many, and a
// user reads only the error that matters.

/** An object that knows its kind of variable. Each base class supplies the method. */
export interface Tieable<Variable> {
  '~bind'(): Variable;
}

export type FactoryName = 'TIEHASH' | 'TIEARRAY' | 'TIESCALAR' | 'TIEHANDLE';

/** A class with one of the static factories. */
export type Factory<Args extends unknown[], Made> = {
  [Name in FactoryName]: Record<Name, (...args: Args) => Made>;
}[FactoryName];

type TooMany = [never, never, never, never, never, never, never, never];

/** Whether a class has no factory, or one that only calls `new`. */
type CallsNew<Class> = '~callsNew' extends keyof Class[keyof Class & FactoryName] ? true : false;

/** The bound on the arguments of an overload for factories that give a `Made`, unless an `Earlier` overload has them. */
export type FactoryArgs<Class, Made, Earlier = never> =
  CallsNew<Class> extends true
    ? TooMany
    : Class extends Factory<never, Earlier>
      ? TooMany
      : Class extends Factory<never, Made>
        ? unknown[]
        : TooMany;

/**
 * A class that is made with `new`; of any other, the arguments must suit the factory. `Class` is inferred from the
 * last branch: with an intersection instead, TypeScript could not infer a generic class's type arguments from `args`.
 */
export type Constructor<Class, Args extends unknown[], Variable> = Class extends unknown
  ? CallsNew<Class> extends true
    ? new (...args: Args) => Tieable<Variable>
    : Factory<NoInfer<Args>, object> & { prototype: Tieable<unknown> }
  : Class;

/** The properties of an interface as a plain object type. Only that fits a type with any key, such as a `Record`. */
export type Spelled<Given> = { [Key in keyof Given]: Given[Key] };

type Takes<Class, Argument> = Class extends new (argument: Argument) => unknown ? true : false;

/** TypeScript counts the arguments before it has looked at a generic class or at a callback without annotations. */
type Pending<Argument> = object extends Argument ? true : false;

type Suits<Class, Given> = [CallsNew<Class>, Takes<Class, Given>, Takes<Class, Spelled<Given>>];

/** No further arguments, if a constructor would take `Given` were it no interface. */
export type IfInterface<Class, Given> = Given extends CallableFunction | Iterable<unknown> | Record<string, unknown>
  ? TooMany
  : Pending<Given> extends true
    ? TooMany
    : Pending<Class> extends true
      ? []
      : Suits<Class, Given> extends [true, false, true]
        ? []
        : TooMany;

// From a callback without annotations, TypeScript learns nothing in time for a generic class. The two kinds of class
// that take one therefore have overloads of their own.

type Probe = { '~probe': true };

/** The further arguments of a hash of defaults whose type argument is still open. */
export type IfDefaults<Class, Value> = Class extends {
  prototype: { '~default': infer Declared };
  new (makeDefault: (key: string) => Probe): Tieable<Record<string, Probe>>;
}
  ? unknown extends Declared
    ? [contents?: Iterable<readonly [string, Value]> | Readonly<Record<string, Value>>]
    : TooMany
  : TooMany;

/** A class that takes a source, and a listener for its `Event`s. */
export type Watcher<Source, Event, Variable> = new (
  source: Source,
  listener: never,
) => Tieable<Variable> & { '~event': Event };

/** No further arguments, if the last may be a function. */
export type IfCallback<Last> = true extends Pending<Last> | (Last extends CallableFunction ? true : false)
  ? []
  : TooMany;
