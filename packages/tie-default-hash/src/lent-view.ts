// The view of a default that is no key yet. It is not TieDeep's, since it needs no paths, and must also stand over
// instances with private fields and over typed arrays.
import {
  STANDS_FOR,
  ViewHooks,
  isChanging,
  isCollection,
  isInstance,
  shallowCopy,
  shapeOf,
  standIn,
} from '@perltie/tie-deep/kind';
import { CHANGING_METHODS, bindings, put, type Properties } from '@perltie/tie/kind';

type Key = string | symbol;
type Method = (...args: unknown[]) => unknown;

/** What a view asks of the one who lends it. */
export interface Lender {
  /** A view of a part. */
  show(value: unknown): unknown;
  /** The object behind a view, or any other value as it is. */
  sourceOf(value: unknown): unknown;
  /** A value as it is to be stored. */
  storable(value: unknown): unknown;
  /** Called before each change. */
  trip(): void;
}

const SEARCHING = new Set<Key>(['indexOf', 'lastIndexOf', 'includes']);

/** A method may change state that no view can see, in a private field or a closure. */
function hasMethods(source: object): boolean {
  if (Array.isArray(source) || isCollection(shapeOf(source))) return false;
  return isInstance(source) || (!bindings.has(source) && Object.values(source).some((v) => typeof v === 'function'));
}

/** Calls a method that only reads a Map, Set or Date, and gives views of the members that come of it. */
function read(source: Properties, name: Key, args: unknown[], lender: Lender): unknown {
  const shown = (item: unknown): unknown => lender.show(item);
  if (name === 'get') return shown((source.get as Method)(lender.sourceOf(args[0])));
  if (name === 'has' || shapeOf(source) === 'Date')
    return (source[name] as Method)(lender.sourceOf(args[0]), ...args.slice(1));
  if (name === 'forEach') {
    const [visit, self] = args as [Method, unknown];
    return (source.forEach as Method)((...given: unknown[]) => visit.apply(self, given.map(shown)));
  }
  // The others walk or compare, which a copy that holds the views does as well.
  const members = [...(source as unknown as Set<unknown>)];
  const copy =
    shapeOf(source) === 'Set'
      ? new Set(members.map(shown))
      : new Map(members.map((pair) => (pair as unknown[]).map(shown) as [unknown, unknown]));
  return ((copy as unknown as Properties)[name] as Method)(...args);
}

export function lentView(object: object, lender: Lender): object {
  const source = object as Properties;
  const shape = shapeOf(source);
  const isOpaque = hasMethods(source);

  function changes(name: Key): boolean {
    if (shape === 'Array') return CHANGING_METHODS.has(name);
    return isCollection(shape) ? isChanging(name) || !(name in globalThis[shape!].prototype) : isOpaque;
  }

  function get(key: Key): unknown {
    if (key === STANDS_FOR) return lender.sourceOf(source);
    const value = source[key];
    const isOwnOfBuiltIn =
      isCollection(shape) && key !== 'constructor' && Object.hasOwn(globalThis[shape!].prototype, key);
    if (typeof value !== 'function' || (key in Object.prototype && !isOwnOfBuiltIn)) return lender.show(value);
    if (changes(key)) {
      return function (this: unknown, ...args: unknown[]): unknown {
        lender.trip();
        const given = args.map((argument) => lender.storable(argument));
        // Another library's Proxy around an array must see each step.
        return value.apply(shape === 'Array' ? this : source, given);
      };
    }
    if (isCollection(shape)) return (...args: unknown[]): unknown => read(source, key, args, lender);
    if (shape !== 'Array' || !SEARCHING.has(key)) return value;
    return (wanted: unknown, ...rest: unknown[]): unknown => value.call(source, lender.sourceOf(wanted), ...rest);
  }

  function set(key: Key, value: unknown): void {
    lender.trip();
    put(source, key, lender.storable(value));
  }

  if (isCollection(shape)) return standIn(source, get, set);
  // The engine insists on the very value of a property that cannot be written, which a copy does not have.
  const view = new Proxy(shape && Object.isFrozen(source) ? shallowCopy(source) : source, {
    get: (target, key) => (Object.getOwnPropertyDescriptor(target, key)?.writable === false ? source[key] : get(key)),
    set(_target, key, value): boolean {
      set(key, value);
      return true;
    },
    deleteProperty(_target, key): boolean {
      lender.trip();
      return Reflect.deleteProperty(source, key);
    },
    defineProperty(_target, key, descriptor): boolean {
      lender.trip();
      return Reflect.defineProperty(source, key, descriptor);
    },
  });
  return isOpaque ? view : new ViewHooks(view).bind();
}
