import { inspect } from 'node:util';
import { TieError, type DeepChange } from '@perltie/tie-deep';
import { DEEPEST } from './syntax.js';

export type Properties = Record<string, unknown>;

/** Whether a value is an object as `{}` makes it, in this realm or another, or one with no prototype. */
export function isPlainObject(value: unknown): value is Properties {
  if (typeof value !== 'object' || !value) return false;
  const prototype: object | null = Object.getPrototypeOf(value);
  return (
    !prototype || prototype === Object.prototype || (!Object.getPrototypeOf(prototype) && 'isPrototypeOf' in prototype)
  );
}

// Of all the prototypes of arrays, only a realm's `Array.prototype` is an array itself.
const isPlainArray = (value: unknown): value is unknown[] =>
  Array.isArray(value) && Array.isArray(Object.getPrototypeOf(value));

function describe(value: unknown): string {
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object') return inspect(value);
  return `an instance of ${value?.constructor?.name || 'a class'}`;
}

/** Walks over values, and throws `BAD_VALUE` at the first that would not come back from the file as it is. */
class Walk {
  hasMinusZero = false;
  readonly #file: string;
  readonly #path: unknown[];
  /** The objects that the path leads through. */
  readonly #ancestors: unknown[];

  constructor(file: string, path: unknown[] = [], ancestors: unknown[] = []) {
    this.#file = file;
    this.#path = path;
    this.#ancestors = ancestors;
  }

  refuse(what: string, ...keys: unknown[]): never {
    const steps = [...this.#path, ...keys].map((key) =>
      typeof key === 'string' && /^[A-Za-z_$][\w$]*$/.test(key) ? `.${key}` : `[${inspect(key)}]`,
    );
    const place = steps.join('').replace(/^\./, '') || 'the top';
    throw new TieError('BAD_VALUE', `Cannot store ${what} at ${place} in '${this.#file}': JSON cannot bring it back`);
  }

  member(key: unknown, value: unknown): void {
    if (typeof value === 'string' || typeof value === 'boolean' || value === null) return;
    if (Number.isFinite(value)) return void (this.hasMinusZero ||= Object.is(value, -0));
    this.#path.push(key);
    this.container(value);
    this.#path.pop();
  }

  container(value: unknown): void {
    if (this.#ancestors.includes(value)) this.refuse('a cycle');
    if (this.#ancestors.push(value) > DEEPEST) this.refuse(`more than ${DEEPEST} levels`);
    if (isPlainArray(value)) {
      this.elements(value, 0);
      const keys = Object.keys(value);
      if (keys.length > value.length) this.refuse('a named property of an array', keys[value.length]);
    } else if (isPlainObject(value)) {
      for (const key of Object.keys(value)) if (value[key] !== undefined) this.member(key, value[key]);
    } else this.refuse(describe(value));
    if (typeof (value as Properties).toJSON === 'function') this.refuse('a function', 'toJSON');
    for (const symbol of Object.getOwnPropertySymbols(value)) {
      if (Object.prototype.propertyIsEnumerable.call(value, symbol)) this.refuse('a symbol key', symbol);
    }
    this.#ancestors.pop();
  }

  elements(values: readonly unknown[], first: number): void {
    for (let index = 0; index < values.length; index++) {
      if (!(index in values)) this.refuse('a hole', first + index);
      this.member(first + index, values[index]);
    }
  }
}

/** Throws unless all of `data` can be saved to `file`. Says whether it holds -0, which needs care. */
export function checkData(file: string, data: object): { hasMinusZero: boolean } {
  const walk = new Walk(file);
  walk.container(data);
  return walk;
}

/** Throws unless `data` could still be saved to `file` after a change. */
export function checkChange(file: string, data: object, change: DeepChange): void {
  const path = change.type === 'splice' ? [...change.path] : change.path.slice(0, -1);
  const ancestors: unknown[] = [data];
  for (const key of path) ancestors.push((ancestors.at(-1) as Properties)[key as string]);
  const walk = new Walk(file, path, ancestors);
  if (change.type === 'splice') return walk.elements(change.added, change.index);

  const [holder, key] = [ancestors.at(-1), change.path.at(-1)];
  if (typeof key === 'symbol') walk.refuse('a symbol key', key);
  if (Array.isArray(holder)) {
    if (typeof key !== 'number') walk.refuse('a named property of an array', key);
    else if (change.type === 'delete') walk.refuse('a hole, which `splice` would not leave,', key);
    else if (key > holder.length) walk.refuse('a hole', holder.length);
    else walk.member(key, change.value);
  } else if (change.type === 'set' && change.value !== undefined) walk.member(key, change.value);
}
