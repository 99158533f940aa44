import { Part, STANDS_FOR, isObject, unwrap, type Key } from '@perltie/deep-view';

const sources = new WeakMap<object, object>();

/** The object behind the view of a default, or any other value as it is. Views nest where default hashes do. */
function sourceOf(value: unknown): unknown {
  const source = sources.get(value as object);
  return source ? sourceOf(source) : value;
}

/** The value, with no view of a default left in it, as one would be after `hash.a = { ...hash.a }`. */
export const withoutViews = (value: unknown): unknown => (isObject(value) ? unwrap(value, sourceOf) : value);

/** Hands out views of a value and its parts, until the first change to any of them. */
export class Tripwire {
  readonly value: object;
  readonly #views = new WeakMap<object, object>();
  #onChange: (() => void) | undefined;

  constructor(value: object, onChange: () => void) {
    this.value = value;
    this.#onChange = onChange;
  }

  show(value: unknown): unknown {
    if (!this.#onChange || !isObject(value)) return value;
    let view = this.#views.get(value);
    if (!view) {
      const part = new WiredPart(value, this);
      view = !part.shape || (part.shape === 'Object' && hasMethods(part)) ? instanceView(part) : part.view();
      this.#views.set(value, view);
      sources.set(view, value);
    }
    return view;
  }

  trip(): void {
    this.#onChange?.();
    this.#onChange = undefined;
  }
}

class WiredPart extends Part {
  readonly #tripwire: Tripwire;

  constructor(source: object, tripwire: Tripwire) {
    super(source);
    this.#tripwire = tripwire;
  }

  show(value: unknown, key?: Key): unknown {
    return key === STANDS_FOR ? sourceOf(this.source) : this.#tripwire.show(value);
  }

  sourceOf(value: unknown): unknown {
    return sourceOf(value);
  }

  willChange(): void {
    this.#tripwire.trip();
  }
}

function hasMethods({ source, stacked }: Part): boolean {
  const prototype = Object.getPrototypeOf(source);
  if (prototype && Object.getPrototypeOf(prototype)) return true;
  return !stacked && Object.values(source).some((value) => typeof value === 'function');
}

/** A method may change state that no view can see, in a private field or a closure. So each call counts as a change. */
function instanceView(part: Part): object {
  return new Proxy(part.source, {
    get(source, key): unknown {
      const value = source[key];
      // The engine insists on the very value of a frozen property.
      if (Object.getOwnPropertyDescriptor(source, key)?.writable === false) return value;
      if (typeof value !== 'function' || key in Object.prototype) return part.show(value, key);
      return (...args: unknown[]): unknown => part.change(key as string, args);
    },
    set: (_source, key, value): boolean => (part.put(key, value), true),
    deleteProperty: (_source, key): boolean => (part.remove(key), true),
    defineProperty: (source, key, descriptor): boolean => (
      part.willChange(),
      Reflect.defineProperty(source, key, descriptor)
    ),
  });
}
