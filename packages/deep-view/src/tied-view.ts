import type { Traps } from '@perltie/tie';
import { tieArray } from '@perltie/tie-array';
import { tieHash } from '@perltie/tie-hash';
import { arrayParts } from './array-methods.js';
import type { Key, Owner, Part } from './part.js';
import { logOtherProperties, viewTraps } from './traps.js';

const MOST_ARGUMENTS = 20_000;

/** The hooks of the view of an object or an array. The part is private, so that `tied` gives no way to the source. */
export class ViewHooks {
  readonly FETCH_EVERY_KEY = true;
  /** Only the outermost view has an owner. */
  readonly '~tied': Owner | undefined;
  readonly #part: Part;

  constructor(part: Part, owner?: Owner) {
    this.#part = part;
    this['~tied'] = owner;
  }

  /** Listing keys must not fetch the values of a source that is tied itself. */
  get DATA_DESCRIPTORS(): boolean {
    return !this.#part.stacked;
  }

  FETCH(key: Key): unknown {
    const part = this.#part;
    const value = part.get(key);
    return key === '__proto__' && value === Object.getPrototypeOf(part.source) ? value : part.show(value, key);
  }

  STORE(key: Key, value: unknown): void {
    this.#part.put(key, value);
  }

  EXISTS(key: Key): boolean {
    return Object.hasOwn(this.#part.source, key);
  }

  DELETE(key: Key): unknown {
    const value = this.EXISTS(key) ? this.FETCH(key) : undefined;
    this.#part.remove(key);
    return value;
  }

  CLEAR(): void {
    this.#part.attempt();
    if (this.#part.shape === 'Array') this.STORESIZE(0);
    else for (const key of this.KEYS()) this.#part.remove(key);
  }

  KEYS(): string[] {
    return Object.keys(this.#part.source);
  }

  SCALAR(): number {
    return this.KEYS().length;
  }

  FETCHSIZE(): number {
    return this.#part.source.length as number;
  }

  STORESIZE(size: number): void {
    this.#part.put('length', size);
  }

  REPLACE(offset: number, length: number, values: unknown[]): void {
    const part = this.#part;
    part.change('splice', [offset, length, ...values.slice(0, MOST_ARGUMENTS)]);
    for (let from = MOST_ARGUMENTS; from < values.length; from += MOST_ARGUMENTS) {
      part.change('splice', [offset + from, 0, ...values.slice(from, from + MOST_ARGUMENTS)]);
    }
    for (let index = 0; index < values.length; index++) if (!(index in values)) part.remove(offset + index);
  }

  TRAPS(standard: Traps): Partial<Traps> {
    const traps = viewTraps(this.#part, standard, !!this['~tied']);
    return Object.assign({}, traps, this.#part.moreTraps?.(this, traps));
  }

  UNTIE(count: number): void {
    this['~tied']!.UNTIE?.(count);
  }

  DESTROY(): void {
    this['~tied']!.DESTROY?.();
  }

  '~beforeUntie'(): void {
    if (!this['~tied']) throw new TypeError('This is a part of a view: untie the variable that tie returned');
  }
}

/** Ties the view of an object or an array. */
export function tiedView(part: Part, owner?: Owner): object {
  const hooks = new ViewHooks(part, owner);
  if (part.shape === 'Object') return tieHash(hooks);
  const view = tieArray(hooks);
  arrayParts.set(view, part);
  logOtherProperties(view, part);
  return view;
}
