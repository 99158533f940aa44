import { inspect } from 'node:util';
import { isIndex, isObject, type Container } from '../values/containers.js';
import { arrayMethods } from './array-methods.js';
import { Branch, WHO, answer } from './branch.js';
import { addToDraft, beginDraft, finishDraft } from './draft.js';
import type { Edit } from './edit.js';
import { reveal, settle } from './placement.js';
import { Trail } from './trail.js';
import { assignment, write } from './write.js';

type Key = string | symbol;

function refuse(): never {
  throw new TypeError('A value in a database cannot be frozen, sealed, or given accessors, attributes or a prototype');
}

/** A branch, and the handler of the Proxy that the program holds for it. */
export class Reference extends Branch implements ProxyHandler<Container> {
  #proxy: Container | undefined;
  #trail: Trail | undefined;

  get proxy(): Container {
    return (this.#proxy ??= new Proxy(this.data, this));
  }

  grow(data: Container): Reference {
    return new Reference(data, this);
  }

  override expose(part: unknown): unknown {
    // A native method does not fetch its array again, so what was read of it before is no step of one.
    const child = Array.isArray(part) && (this.child(part) as Reference | undefined);
    if (child && !child.#trail?.isOpen) child.#trail = undefined;
    return super.expose(part);
  }

  get(target: Container, key: Key): unknown {
    if (key === WHO) return answer(this);
    // Other code probes for these on any object.
    if (typeof key === 'symbol' || key === 'then' || key === 'toJSON') return this.#read(this.current, key);
    const branch = this.#use(key);
    if (Array.isArray(target)) (this.#trail ??= new Trail()).noteGet(key);
    const value = this.#read(branch, key);
    branch.lookups.note(key, value);
    return value;
  }

  getOwnPropertyDescriptor(_: Container, key: Key): PropertyDescriptor | undefined {
    const branch = this.#use(key);
    if (typeof key === 'string') this.#trail?.noteDescriptor(key);
    const descriptor = key === inspect.custom ? undefined : Reflect.getOwnPropertyDescriptor(branch.data, key);
    if (descriptor) descriptor.value = reveal(branch, key);
    else branch.lookups.note(key, false);
    return descriptor;
  }

  has(target: Container, key: Key): boolean {
    const branch = this.#use(key);
    if (Array.isArray(target) && typeof key === 'string') (this.#trail ??= new Trail()).noteHas(key);
    const exists = key in branch.data;
    branch.lookups.note(key, exists);
    return exists;
  }

  ownKeys(): Key[] {
    this.#trail = undefined;
    return Reflect.ownKeys(this.#use().data).filter((key) => key !== inspect.custom);
  }

  set(_: Container, key: Key, value: unknown, receiver: object): boolean {
    const isHeir = receiver !== this.proxy && Object.prototype.isPrototypeOf.call(this.proxy, receiver);
    if (isHeir) return Reflect.set({}, key, value, receiver);
    const branch = settle(this.#use(key === 'length' ? undefined : key));
    const isStep = typeof key === 'string' && this.#trail?.isMove(branch.data as unknown as unknown[], key, value);
    this.#edit(branch, assignment(branch, key, value), !!isStep);
    return true;
  }

  defineProperty(target: Container, key: Key, descriptor: PropertyDescriptor): boolean {
    const isLength = key === 'length' && Array.isArray(target);
    const { writable = true, enumerable = !isLength, configurable = !isLength } = descriptor;
    if ('get' in descriptor || 'set' in descriptor) refuse();
    if (!writable || enumerable === isLength || configurable === isLength) refuse();
    if (!('value' in descriptor) && Object.hasOwn(this.#use(key).data, key)) return true;
    return this.set(target, key, descriptor.value, this.proxy);
  }

  deleteProperty(target: Container, key: Key): boolean {
    if (key === 'length' && Array.isArray(target)) return false;
    const branch = settle(this.#use(key));
    const isStep = typeof key === 'string' && this.#trail?.isShortening(branch.data as unknown as unknown[], key);
    this.#edit(branch, { key, values: [] }, !!isStep);
    return true;
  }

  setPrototypeOf(target: Container, prototype: object | null): boolean {
    return prototype === Object.getPrototypeOf(target) || refuse();
  }

  preventExtensions(): boolean {
    return refuse();
  }

  /** The branch that acts for this one, brought up to date for a use of `key`, or of all its keys. */
  #use(key?: Key): Branch {
    this.current.contents();
    this.current.original?.catchUp(key);
    return this.current;
  }

  #read(branch: Branch, key: Key): unknown {
    const value = branch.data[key];
    if (typeof value === 'function') return key === inspect.custom ? undefined : (arrayMethods.get(value) ?? value);
    return isObject(value) && Object.hasOwn(branch.data, key) ? reveal(branch, key) : value;
  }

  /** `isStep` says that a native method is at work. It edits elements, and ends by setting the length. */
  #edit(branch: Branch, edit: Edit, isStep: boolean): void {
    if (isStep) beginDraft(branch);
    const isInDraft = branch.isDraft && (!('key' in edit) || isIndex(edit.key));
    if (isInDraft) addToDraft(branch, edit);
    if (isInDraft && 'key' in edit) return;
    this.#trail = undefined;
    finishDraft(branch);
    if (!isInDraft) write(branch, edit);
  }
}
