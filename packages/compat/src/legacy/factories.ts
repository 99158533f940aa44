import { TieError } from '@perltie/tie';
import { complain } from './stubs.js';

// Declared as methods, whose parameters a subclass may narrow.
interface Signatures {
  factory(...args: unknown[]): object;
  maker<Class extends { prototype: object }>(this: Class, ...args: unknown[]): Class['prototype'];
  // With a second signature, TypeScript lets a subclass name its own result type.
  maker<Class extends { prototype: object }>(this: Class, ...args: never[]): Class['prototype'];
}

/** The static `TIEHASH`, `TIESCALAR` or `TIEHANDLE` of a base class. */
export type Factory = Signatures['factory'];
/** A static method that gives an object of the class it is called on. */
export type Maker = Signatures['maker'];
/** The factory of a Std class. Its mark has `tie` check arguments against the constructor. */
export type StdFactory = Maker & { readonly '~callsNew'?: true };

type FactoryName = 'TIEHASH' | 'TIESCALAR' | 'TIEHANDLE';
type Statics = { name: string } & Record<FactoryName | 'new', (...args: unknown[]) => object>;

/** Passes the arguments of `tie` to the constructor. */
export const byConstructor = function (this: new (...args: unknown[]) => object, ...args: unknown[]): object {
  return new this(...args);
} as StdFactory;

/** A static `new`, which calls the factory of the given name. */
export function newCalling(name: FactoryName): Maker {
  return function (this: Statics, ...args: unknown[]): object {
    return this[name](...args);
  } as Maker;
}

/** The factory of a base class, which falls back on a `new` that a subclass has defined. */
export function byNew(name: FactoryName, Base: object): Factory {
  return function (this: Statics, ...args: unknown[]): object {
    if (this.new === (Base as Statics).new) {
      if (this === Base || name === 'TIEHANDLE') complain(this.name, name);
      throw new TieError('MISSING_HOOK', `${this.name} must define either a ${name}() or a new() method`);
    }
    console.warn(`WARNING: calling ${this.name}->new since ${this.name}->${name} is missing`);
    return this.new(...args);
  } as Factory;
}

/** Perl's Std classes ignore the arguments of `tie`. Ours take an object as initial contents, and ignore the rest. */
export function asContents<Contents>(argument: Contents): Contents | undefined {
  return argument && typeof argument === 'object' ? argument : undefined;
}
