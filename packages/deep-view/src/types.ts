import type { Tied } from '@perltie/tie';

/** A type without the mark of its tie, since a view of it has a tie of its own. */
export type Untied<T> =
  T extends Tied<unknown>
    ? T extends unknown[]
      ? T[number][]
      : T extends readonly unknown[]
        ? readonly T[number][]
        : { [Key in keyof T as Exclude<Key, typeof Symbol.dispose>]: T[Key] }
    : T;
