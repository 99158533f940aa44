import { TieArray, tieArray } from '@perltie/tie-array';
import { TieExtraHash } from '@perltie/tie-extra-hash';
import { TieHash, assign, each, remove, retain, tieHash } from '@perltie/tie-hash';
import { TieStdArray } from '@perltie/tie-std-array';
import { TieStdHash, tie, tied } from '@perltie/tie-std-hash';
import { TieScalar, TieStdScalar, tieProperty, tieScalar } from '@perltie/tie-std-scalar';
import { expectTypeOf } from 'vitest';

class Ports extends TieStdHash<number> {}
const ports = tie(Ports);
expectTypeOf(ports).toExtend<Record<string, number>>();
expectTypeOf(tied(ports)).toEqualTypeOf<Ports>();
expectTypeOf(retain(ports).object).toEqualTypeOf<Ports>();
expectTypeOf(tied({})).toEqualTypeOf<object | undefined>();
expectTypeOf(Object.values(ports)).toEqualTypeOf<number[]>();
expectTypeOf([...each(ports)]).toEqualTypeOf<[string, number][]>();
expectTypeOf(remove(ports, 'http')).toEqualTypeOf<number | undefined>();
assign(ports, ports);
assign(ports, new Map([['http', 80]]));
// @ts-expect-error a value of the wrong type
ports.http = '80';
// @ts-expect-error contents of the wrong type
assign(ports, { http: '80' });

// The value type comes from the arguments, or is stated.
expectTypeOf(tie(TieStdHash, { a: 1 }).b).toEqualTypeOf<number>();
expectTypeOf(tie(TieStdHash<Date>).a).toEqualTypeOf<Date>();
expectTypeOf(tie(TieStdHash).a).toBeUnknown();
expectTypeOf(tie(TieStdArray, ['a']).map((item) => item)).toEqualTypeOf<string[]>();
expectTypeOf(tied(tie(TieStdArray, [1])).storage).toEqualTypeOf<number[]>();
expectTypeOf(tie(TieStdScalar, 1).value).toEqualTypeOf<number>();
expectTypeOf(tieProperty({ a: 1 }, 'a', TieStdScalar, 1).value).toEqualTypeOf<number>();
expectTypeOf(tied(tie(TieExtraHash, 'a', 1)).extra).toEqualTypeOf<[string, number]>();
tie(TieStdScalar, 1).value = 2;
tie(TieStdHash, { on: true }).off = false;

class Sized extends TieStdArray<string> {
  constructor(readonly limit: number) {
    super();
  }
}
tie(Sized, 1);
// @ts-expect-error a missing argument
tie(Sized);
// @ts-expect-error an argument of the wrong type
tie(Sized, '1');

class Made extends TieStdHash<string> {
  static TIEHASH(_name: string): Made {
    return new Made();
  }
}
expectTypeOf(tied(tie(Made, 'x'))).toEqualTypeOf<Made>();
// @ts-expect-error the arguments are those of the factory
tie(Made);
// @ts-expect-error and not those of the constructor
tie(Made, { a: 'x' });

// Object literals get their parameter types, and their own `this`.
const lengths = tieHash({ FETCH: (key) => key.length });
expectTypeOf(lengths.a).toEqualTypeOf<number>();
expectTypeOf(tieArray({ FETCH: (i) => i * i, FETCHSIZE: () => 3 })[0]).toEqualTypeOf<number>();
const ages = new Map<string, number>();
const fromMap = tieHash({ FETCH: (key) => ages.get(key), STORE: (key, age) => ages.set(key, age) });
expectTypeOf(fromMap.a).toEqualTypeOf<number>();
expectTypeOf(tieHash<string>({ FETCH: () => undefined }).a).toEqualTypeOf<string>();
expectTypeOf(tieHash(new Ports()).a).toEqualTypeOf<number>();
expectTypeOf(tied(tieHash(new Ports()))).toEqualTypeOf<Ports>();
const counter = tieScalar({
  count: 0,
  FETCH(): number {
    return this.count++;
  },
  STORE(count) {
    this.count = count;
  },
});
expectTypeOf(counter.value).toEqualTypeOf<number>();
expectTypeOf(tied(counter).count).toEqualTypeOf<number>();

// @ts-expect-error no FETCH
export class NoFetch extends TieHash<number> {}
export class NoStoreSize extends TieArray<number> {
  FETCH = () => 1;
  STORE() {}
  FETCHSIZE = () => 0;
}
// A scalar may be read-only.
export class NoStore extends TieScalar<number> {
  FETCH = () => 1;
}
// @ts-expect-error no FETCHSIZE
tieArray({ FETCH: () => 1 });
// @ts-expect-error an abstract class
tie(TieHash);
// @ts-expect-error a class of no kind
tie(Date);

export class Flagged extends TieStdHash {
  static override NULL_PROTOTYPE = true;
  override UNTIE(_count: number) {}
}
