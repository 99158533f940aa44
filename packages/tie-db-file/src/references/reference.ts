import { BEHIND, areAlike, isContainer, isObject, keysOf, put } from '../values/containers.js';
import type { Behind, Container } from '../values/containers.js';
import { handOut } from '../values/instances.js';
import { atomicMethods } from './array-methods.js';
import { deleteProperty, setProperty } from './properties.js';
import type { Row } from './row.js';

function refuse(): never {
  throw new TypeError('A value in a database cannot be frozen, sealed, or given accessors, attributes or a prototype');
}

/**
 * One object or array in a row, and the handler of the Proxy that the program holds for it.
 * It stands for the value, not for a position, so it stays right when the value moves.
 */
export class Reference implements ProxyHandler<Container>, Behind {
  readonly row: Row;
  /** The only container that ever holds this value: anywhere else gets a copy. */
  readonly parent: Reference | undefined;
  /** Plain all the way down, and the Proxy's target, which is what Node logs. */
  readonly data: Container;
  readonly proxy: Container;
  /** `removed` values act as plain ones; `gone` ones were taken away by a rollback or by another process. */
  state: 'placed' | 'removed' | 'gone' = 'placed';
  /** The transaction whose rollback would put a removed value back. */
  removedIn = 0;
  #children: WeakMap<object, Reference> | undefined;

  constructor(row: Row, parent: Reference | undefined, data: Container) {
    this.row = row;
    this.parent = parent;
    this.data = data;
    this.proxy = new Proxy(data, this);
  }

  contents(): Container {
    if (this.state === 'gone') throw this.row.conflict();
    return this.data;
  }

  /** The reference that has been given out for a part of the data, if any. */
  childFor(part: unknown): Reference | undefined {
    return this.#children?.get(part as object);
  }

  isReferenceTo(value: unknown, part: unknown): boolean {
    return isObject(value) && this.childFor(part)?.proxy === value;
  }

  /** A part of the data as the program sees it. */
  expose(part: unknown): unknown {
    if (!isObject(part) || this.row.guests?.has(part)) return part;
    let child = this.childFor(part) ?? this.#ancestorFor(part);
    if (!child) {
      if (!isContainer(part)) return handOut(part);
      (this.#children ??= new WeakMap()).set(part, (child = new Reference(this.row, this, part)));
    }
    return child.proxy;
  }

  /** Replaces the data with what the file holds in its place, and likewise for each reference below. */
  show(current: unknown): void {
    if (this.state === 'removed') return;
    const { data } = this;
    const fits = areAlike(data, current);
    const source = (fits ? current : {}) as Container;
    for (const key of keysOf(data)) {
      const child = this.childFor(data[key]);
      child?.show(Object.hasOwn(source, key) ? source[key] : undefined);
      if (child?.state === 'placed') put(source, key, child.data);
      delete data[key];
    }
    if (Array.isArray(data)) data.length = (source.length as number | undefined) ?? 0;
    for (const key of keysOf(source)) put(data, key, source[key]);
    this.state = fits ? 'placed' : 'gone';
  }

  get(data: Container, key: string | symbol): unknown {
    if (key === BEHIND) return this;
    // Other code probes for these on any object.
    if (this.state === 'gone' && typeof key === 'string' && key !== 'then') this.contents();
    const value = data[key];
    if (typeof value === 'function') return atomicMethods.get(value) ?? value;
    return isObject(value) && Object.hasOwn(data, key) ? this.#read(value) : value;
  }

  getOwnPropertyDescriptor(_: Container, key: string | symbol): PropertyDescriptor | undefined {
    const descriptor = Reflect.getOwnPropertyDescriptor(this.contents(), key);
    if (descriptor) descriptor.value = this.#read(descriptor.value);
    return descriptor;
  }

  has(_: Container, key: string | symbol): boolean {
    return key in this.contents();
  }

  ownKeys(): (string | symbol)[] {
    return Reflect.ownKeys(this.contents());
  }

  set(_: Container, key: string | symbol, value: unknown, receiver: object): boolean {
    const isHeir = receiver !== this.proxy && Object.prototype.isPrototypeOf.call(this.proxy, receiver);
    if (isHeir) return Reflect.set({}, key, value, receiver);
    setProperty(this, key, value);
    return true;
  }

  defineProperty(data: Container, key: string | symbol, descriptor: PropertyDescriptor): boolean {
    const isLength = key === 'length' && Array.isArray(data);
    const { writable = true, enumerable = !isLength, configurable = !isLength } = descriptor;
    if ('get' in descriptor || 'set' in descriptor) refuse();
    if (!writable || enumerable === isLength || configurable === isLength) refuse();
    if ('value' in descriptor || !Object.hasOwn(data, key)) setProperty(this, key, descriptor.value);
    return true;
  }

  deleteProperty(data: Container, key: string | symbol): boolean {
    if (key === 'length' && Array.isArray(data)) return false;
    deleteProperty(this, key);
    return true;
  }

  setPrototypeOf(data: Container, prototype: object | null): boolean {
    return prototype === Object.getPrototypeOf(data) || refuse();
  }

  preventExtensions(): boolean {
    return refuse();
  }

  #read(part: unknown): unknown {
    // A swap or a shuffle never looks again at a value that it has just assigned, so this one was meant as a copy.
    if (this.row.moves?.within === this) this.row.moves.copies.delete(part);
    return this.expose(part);
  }

  /** Finds the way back in a cycle, which some codecs can store. */
  #ancestorFor(part: object): Reference | undefined {
    return part === this.data ? this : this.parent && this.parent.#ancestorFor(part);
  }
}
