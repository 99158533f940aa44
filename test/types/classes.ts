// The types of the ready-made classes, and of what a first subclass needs.
import { assign as assignEither } from '@perltie/compat';
import { TieDbFile } from '@perltie/tie-db-file';
import { TieDefaultHash } from '@perltie/tie-default-hash';
import { TieHash } from '@perltie/tie-hash';
import { TieReadonly } from '@perltie/tie-readonly';
import { TieScalar } from '@perltie/tie-scalar';
import { TieSpliceArray } from '@perltie/tie-splice-array';
import { TieStdArray } from '@perltie/tie-std-array';
import { TieStdHash, assign, local, tie, tied } from '@perltie/tie-std-hash';
import { TieStdScalar } from '@perltie/tie-std-scalar';
import { TieWatch } from '@perltie/tie-watch';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const is =
  <Expected>() =>
  <Actual>(_value: Actual, ..._proof: Same<Actual, Expected> extends true ? [] : [never]) => {};

interface Settings {
  host: string;
  port: number;
}
interface Ports {
  ssh: number;
}
declare const defaults: Settings;
declare const ports: Ports;

const settings = tie(TieStdHash<string | number, Settings>, defaults);
is<number>()(settings.port);
// @ts-expect-error a number is wanted
settings.port = 'eighty';
// @ts-expect-error no such key
settings.prot = 1;
// @ts-expect-error a number is wanted
tie(TieStdHash<string | number, Settings>, { port: 'eighty' });
assign(settings, defaults);
assignEither(settings, defaults);
// @ts-expect-error a number is wanted
assign(settings, { host: 'a', port: 'eighty' });

is<number>()(tie(TieStdHash<number>, ports).ssh);
is<number>()(tie(TieStdHash, ports).ssh);
assign(tie(TieStdHash<number>), ports);
// @ts-expect-error `host` is no number
tie(TieStdHash<number>, defaults);
// @ts-expect-error `host` is no number
assign(tie(TieStdHash<number>), defaults);

is<number>()(
  tie(
    class extends TieScalar<number> {
      FETCH() {
        return 1;
      }
    },
  ).value,
);

// Under `declaration: true`, TypeScript must be able to write these types out.
export const anonymousHash = tie(class extends TieStdHash<number> {});
export const anonymousArray = tie(class extends TieStdArray<number> {});
export const anonymousScalar = tie(class extends TieStdScalar<number> {}, 1);
export const anonymousDefaults = tie(class extends TieDefaultHash<number> {}, () => 0);
export const anonymousWatch = tie(class extends TieWatch<Ports> {}, ports, () => {});
export const anonymousView = tie(class extends TieReadonly<Ports> {}, ports);
export const AnonymousBase = class extends TieHash<number> {
  FETCH = () => 1;
};
export const AnonymousSplice = class extends TieSpliceArray<number> {
  FETCH = () => 1;
  FETCHSIZE = () => 1;
  SPLICE = () => [];
};
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- TypeScript demands this form of a mixin's base
export const logged = <Base extends new (...args: any[]) => TieStdHash<number>>(Class: Base) =>
  class extends Class {
    override STORE(key: string, value: number) {
      super.STORE(key, value);
    }
  };
is<number>()(tie(logged(TieStdHash<number>)).a);

// @ts-expect-error no SPLICE
export class NoSplice extends TieSpliceArray<number> {
  FETCH = () => 1;
  FETCHSIZE = () => 1;
}

is<number>()(tie(TieDefaultHash, () => 0).a);
is<number>()(tie(TieDefaultHash, (key) => key.length).a);
is<string[]>()(tie(TieDefaultHash<string[]>, () => [], { a: ['b'] }).a);
is<Map<string, number>>()(tied(tie(TieDefaultHash, () => 0)).storage);
// @ts-expect-error a function is wanted
tie(TieDefaultHash, 0);

const data = {
  list: [{ n: 1 }],
  pair: [1, 'a'] as [number, string],
  map: new Map([['a', [1]]]),
  set: new Set([1]),
  date: new Date(),
};
const view = tie(TieReadonly, data);
is<number>()(view.list[0].n);
is<string>()(view.pair[1]);
is<number>()(view.date.getTime());
// @ts-expect-error read-only
view.list[0].n = 2;
// @ts-expect-error read-only
view.list.push({ n: 2 });
// @ts-expect-error read-only
view.map.get('a')?.push(1);
// @ts-expect-error read-only
view.set.add(1);
// @ts-expect-error read-only
view.date.setTime(0);
// @ts-expect-error read-only
tie(TieReadonly, tie(TieStdArray<number>)).push(1);
is<string>()(new Intl.DateTimeFormat().format(view.date));
type Json = string | Json[] | { [key: string]: Json };
declare const json: Record<string, Json>;
export const part = tie(TieReadonly, json).a;
// @ts-expect-error no object
tie(TieReadonly, 1);

const state = tie(TieWatch, data, (change) => change.type === 'splice' && is<number>()(change.index));
is<number>()(state.list[0].n);
is<number>()(tie(TieWatch, defaults, (change) => change.path).port);
is<number | undefined>()(tie(TieWatch, tie(TieStdArray<number>), () => {}).pop());
// @ts-expect-error no function
tie(TieWatch, data, 1);

const watchedFile = tie(TieWatch, tie(TieDbFile<{ tags: string[] }>, 'users.db'), (change) => change.path);
const stacked = tie(TieReadonly, watchedFile);
watchedFile.ann.tags.push('a');
is<readonly string[]>()(stacked.ann.tags);
// @ts-expect-error read-only
stacked.ann = { tags: [] };
// @ts-expect-error the object behind a watch is no database
tied(watchedFile).compact();

{
  using _zone = local(process.env, 'TZ', 'UTC');
  using _port = local(settings, 'port', 8080);
  using _first = local([1], 0, 2);
  using _value = local(tie(TieStdScalar, 1), 'value', 2);
  using _any = local(tie(TieStdHash<number>), 'a', 2);
  using _view = tie(TieReadonly, [1]);
}
// @ts-expect-error a number is wanted
local(settings, 'port', 'eighty');
// @ts-expect-error no value
local(settings, 'port');

// Classes of a user's own that take a callback keep their types.
declare class Mapped<From, To> extends TieHash<To> {
  constructor(source: Record<string, From>, map: (value: From) => To);
  FETCH(): To;
}
declare class Memo<V> extends TieHash<V> {
  constructor(compute: (key: string) => V, limit?: number);
  FETCH(): V;
}
declare class Reporting extends TieHash<number> {
  constructor(source: object, report: (key: string) => void);
  FETCH(): number;
}
is<string>()(tie(Mapped, { a: 1 }, (value: number) => `${value}`).a);
is<number>()(tie(Memo, (key: string) => key.length, 5).a);
is<Memo<number>>()(tied(tie(Memo, (key: string) => key.length)));
tie(Reporting, {}, (key) => is<string>()(key));
