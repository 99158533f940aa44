import { TieError } from './error.js';
import type {
  Constructor,
  Factory,
  FactoryArgs,
  FactoryName,
  IfCallback,
  IfDefaults,
  IfInterface,
  Spelled,
  Tieable,
  Watcher,
} from './signatures.js';
import type { Tied } from './types.js';

type Source = object & Partial<Record<FactoryName, (...args: unknown[]) => object>>;

/** Makes the object for a variable: by the class's static factory if it has one, or else by `new`. */
export function construct(Class: Source, args: unknown[]): object {
  const factory = Class.TIEHASH ?? Class.TIEARRAY ?? Class.TIESCALAR ?? Class.TIEHANDLE;
  return factory ? factory.apply(Class, args) : new (Class as new (...args: unknown[]) => object)(...args);
}

/**
 * Makes a variable whose every use calls the hooks of a new object of `Class`.
 * `args` go to the constructor, or to a static `TIEHASH`, `TIEARRAY`, `TIESCALAR` or `TIEHANDLE`.
 */
export function tie<Given extends object, Variable, Class extends object>(
  Class: Constructor<Class, [Spelled<Given>], Variable>,
  contents: Given,
  ...none: IfInterface<Class, Given>
): Variable;
export function tie<Value, Class extends object>(
  Class: Class,
  makeDefault: (key: string) => Value,
  ...rest: IfDefaults<Class, NoInfer<Value>>
): Record<string, Value> &
  Tied<
    // Written out, since an exported variable could not name a type from inside this package.
    { readonly storage: Map<string, Value>; FETCH(key: string): Value | undefined } & Omit<
      Class extends new (...args: never) => infer Made ? Made : never,
      'storage' | 'FETCH'
    >
  >;
export function tie<Source extends object, Event, Variable, Listener>(
  Class: Watcher<Source, Event, Variable>,
  source: Source,
  listener: Listener & ((event: NoInfer<Event>) => void),
  ...none: IfCallback<Listener>
): Variable;
export function tie<Args extends FactoryArgs<Class, Tieable<unknown>>, Variable, Class extends object>(
  Class: Class & Factory<Args, Tieable<Variable>>,
  ...args: Args
): Variable;
export function tie<Args extends FactoryArgs<Class, object, Tieable<unknown>>, Variable, Class extends object>(
  Class: Class & Factory<Args, object> & { prototype: Tieable<Variable> },
  ...args: Args
): Variable;
export function tie<Args extends unknown[], Variable, Class extends object>(
  Class: Constructor<Class, Args, Variable>,
  ...args: Args
): Variable;
export function tie(Class: object, ...args: unknown[]): unknown {
  const object: Partial<Tieable<unknown>> = construct(Class, args);
  // A factory may return an object literal, whose kind is then that of the class.
  const bind = object?.['~bind'] ?? (Class as ObjectConstructor & { prototype: typeof object }).prototype?.['~bind'];
  if (!bind) {
    throw new TieError('BAD_CLASS', `${(Class as { name: string }).name} extends no tie class: see tieHash`);
  }
  return bind.call(object);
}
