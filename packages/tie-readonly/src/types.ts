import type { Untied } from '@perltie/deep-view';

/** What `TieReadonly` hands out as it is. */
type Unviewed = string | number | CallableFunction | RegExp | PromiseLike<unknown> | ArrayBufferLike | ArrayBufferView;

type Properties<T> = { readonly [Key in keyof T]: DeepReadonly<T[Key]> };

/** `T`, with nothing in it writable at any depth. */
export type DeepReadonly<T> = T extends Date
  ? Omit<Date, `set${string}`>
  : T extends ReadonlyMap<infer Key, infer Value>
    ? ReadonlyMap<DeepReadonly<Key>, DeepReadonly<Value>>
    : T extends ReadonlySet<infer Member>
      ? ReadonlySet<DeepReadonly<Member>>
      : T extends Unviewed
        ? T
        : T extends object
          ? Properties<Untied<T>>
          : T;
