// Less usual calls of `tie`, which must go on compiling.
/* eslint-disable @typescript-eslint/no-explicit-any -- users write it */
import { TieExtraHash } from '@perltie/tie-extra-hash';
import { TieStdArray } from '@perltie/tie-std-array';
import { TieHash, TieStdHash, tie, tied } from '@perltie/tie-std-hash';
import { TieScalar, TieStdScalar, tieProperty } from '@perltie/tie-std-scalar';
import { expectTypeOf } from 'vitest';

declare const anything: any;
tie(anything, 1, 2);
tie(TieStdHash, anything);
expectTypeOf(tie(TieStdHash<number>, anything).a).toEqualTypeOf<number>();

class Ports extends TieStdHash<number> {}
class Sizes extends TieStdHash<number> {
  unit = 'kB';
}
expectTypeOf(tie(anything ? Ports : Sizes).a).toEqualTypeOf<number>();
expectTypeOf([Ports, Sizes].map((Class) => tie(Class, { a: 1 }).a)).toEqualTypeOf<number[]>();
export const loose = (Class: new (...args: any[]) => TieHash<string>): string => tie(Class, 1, 'a').a;
export const typed = (Class: typeof Ports): number => tie(Class).a;
export const open = <V>(Class: new () => TieStdHash<V>): V => tie(Class).a;
export const list = <V>(items: V[]): V[] => tie(TieStdArray, items);
export const box = <V>(value: V): V => tie(TieStdScalar<V>, value).value;

// A STORE that returns what it stores is not async, whatever that may be.
class Echo<V> extends TieStdScalar<V> {
  override STORE(value: V): V {
    super.STORE(value);
    return value;
  }
}
class Swap<V> extends TieStdHash<V> {
  override STORE(key: string, value: V): V | undefined {
    const old = this.FETCH(key);
    super.STORE(key, value);
    return old;
  }
}
export const echo = <V>(value: V): V[] => [tie(Echo<V>, value).value, tie(Swap<V>).a];
tie(Swap<Promise<number>>);

class Hidden extends TieStdHash<number> {
  static #made = 0;
  private static limit = 1;
  constructor(readonly mode: 'a' | 'b') {
    super();
    Hidden.limit = ++Hidden.#made;
  }
  static make() {
    return tie(this, 'a');
  }
}
expectTypeOf(tied(tie(Hidden, 'b'))).toEqualTypeOf<Hidden>();
expectTypeOf(Hidden.make().a).toEqualTypeOf<number>();

class Private extends TieStdHash<number> {
  private constructor() {
    super();
  }
  static TIEHASH(_report: (key: string) => void) {
    return new Private();
  }
}
expectTypeOf(tie(Private, (key) => key.length).a).toEqualTypeOf<number>();

class Literal extends TieStdHash<number> {
  static TIEHASH() {
    return { FETCH: () => 1 };
  }
}
expectTypeOf(tie(Literal).a).toEqualTypeOf<number>();

declare const words: string[];
expectTypeOf(tied(tie(TieExtraHash, ...words)).extra).toEqualTypeOf<string[]>();
expectTypeOf(tied(tie(TieExtraHash<number, [string]>, 'a')).extra).toEqualTypeOf<[string]>();
expectTypeOf(tied(tie(TieExtraHash)).extra).toExtend<unknown[]>();
expectTypeOf(tie(TieStdHash, new Map([['a', 1]])).a).toEqualTypeOf<number>();
expectTypeOf(tie(TieStdHash<number>, [['a', 1]]).a).toEqualTypeOf<number>();
expectTypeOf(tie(TieStdArray<'a' | 'b'>, ['a'])[0]).toEqualTypeOf<'a' | 'b'>();
export const annotated: Record<string, number> = tie(TieStdHash, { a: 1 });

declare class Clock extends TieScalar<number> {
  static TIESCALAR(zone: string): Clock;
  FETCH(): number;
}
expectTypeOf(tieProperty({}, 'now', Clock, 'UTC').value).toEqualTypeOf<number>();
expectTypeOf(tieProperty({}, 'name', TieStdScalar<string>).value).toEqualTypeOf<string>();
// @ts-expect-error no scalar
tieProperty({}, 'ports', Ports);
