import { isObject } from '@perltie/deep-view';
import { tied } from '@perltie/tie-hash';
import { spliceBetween, type Change } from './changes.js';

/** The stretch of an array that an operation replaces, and if that is known, what it puts there. */
export type Span = [from: number, to: number, added?: unknown[]];

const within = (number: unknown, size: number): number =>
  Math.max(Math.min(Math.trunc(number as number) || 0, size), 0);

export function spanOf(method: string, args: unknown[], size: number): Span {
  if (method === 'push') return [size, size, args];
  if (method === 'unshift') return [0, 0, args];
  if (method === 'pop') return [within(size - 1, size), size, []];
  if (method === 'shift') return [0, within(1, size), []];
  if (method !== 'splice') return [0, size];
  const start = Math.trunc(args[0] as number);
  const from = within(start < 0 ? start + size : start, size);
  return [from, args.length === 1 ? size : from + within(args[1], size - from), args.slice(2)];
}

/** What the listener knows of a tied array. Its class may sort or drop values, and so change more than was asked. */
export class Shadow {
  #known: unknown[] = [];

  /** Runs a change, and gives what `apply` says of it unless the array did something else. */
  check(array: unknown[], [from, to, asked]: Span, apply: () => Change[]): Change[] {
    const size = array.length;
    const known = this.#known.length === size ? this.#known : array.slice();
    const changes = apply();
    const added = asked && array.length === size - (to - from) + asked.length && array.slice(from, from + asked.length);
    // A database gives back a reference in place of the object that it was given.
    if (
      added &&
      added.every((value, index) => Object.is(value, asked[index]) || (tied(value) && isObject(asked[index])))
    ) {
      (this.#known = known).splice(from, to - from, ...added);
      return changes;
    }
    return spliceBetween(known, (this.#known = array.slice()));
  }
}
