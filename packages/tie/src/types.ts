// So that users need no `lib` setting of their own.
/// <reference lib="esnext.disposable" preserve="true" />

/** A variable tied to an object of type `O`. Leaving a `using` block unties it. */
export interface Tied<O> {
  // `~object` exists in types only. Here it adds no key to a hash, and separate copies of this package agree on it.
  readonly [Symbol.dispose]: { (): void; readonly '~object': O };
}

/** The hooks that end the life of a variable of any kind. */
export interface LifeCycleHooks {
  /** Called by `untie`, with the number of references from `retain` that are not yet released. */
  UNTIE?(count: number): void;
  /** Called once, when the variable is untied and no retained reference is left. */
  DESTROY?(): void;
}

/** A counted reference to the object behind a variable. */
export interface Retained<O> extends Disposable {
  /** The object, as `tied` gives it. */
  readonly object: O;
  /** Gives the reference up. Later calls do nothing. */
  release(): void;
}

/** The traps of a hash's or an array's Proxy. Call one with the `this` and the arguments that your own trap got. */
export type Traps = Required<
  Omit<ProxyHandler<object>, 'apply' | 'construct' | 'isExtensible' | 'preventExtensions' | 'setPrototypeOf'>
>;
