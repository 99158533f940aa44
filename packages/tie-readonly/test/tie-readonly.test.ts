import assert from 'node:assert';
import { inspect } from 'node:util';
import { runInNewContext } from 'node:vm';
import { TieReadonly, assign, clear, each, local, remove, scalar, tie, tied, untie } from '@perltie/tie-readonly';
import { TieStdArray } from '@perltie/tie-std-array';
import { TieStdHash } from '@perltie/tie-std-hash';
import { reactive } from '@vue/reactivity';
import { expect as jestExpect } from 'expect';
import fc from 'fast-check';
import _ from 'lodash';
import { describe, expect, test } from 'vitest';

const tag = Symbol('tag');
const sample = () => ({
  db: { port: 1, 'odd key': {} },
  list: Object.assign([{ n: 1 }, { n: 2 }], { extra: { n: 3 } }),
  none: [],
  empty: {},
  map: new Map([[{ n: 4 }, { n: 5 }]]),
  set: new Set([{ n: 6 }]),
  date: new Date(0),
  [tag]: { n: 7 },
});
const first = (iterable) => [...iterable][0];

describe.each([
  ['a plain object', sample],
  [
    'tied ones',
    () => tie(TieStdHash, { ...sample(), list: Object.assign(tie(TieStdArray, sample().list), { extra: {} }) }),
  ],
])('over %s', (_name, make) => {
  test.each([
    [(v) => (v.db.port = 2), 'db.port'],
    [(v) => (v.db.port = 1), 'db.port'],
    [(v) => delete v.db.none, 'db.none'],
    [(v) => (v.db['odd key'].a = 1), 'db["odd key"].a'],
    [(v) => Object.defineProperty(v.db, 'port', { value: 2 }), 'db.port'],
    [(v) => Object.assign(v, { a: 1 }), 'a'],
    [(v) => (v.__proto__ = {}), '__proto__'],
    [(v) => (v[tag] = 1), '[Symbol(tag)]'],
    [(v) => delete v[tag], '[Symbol(tag)]'],
    [(v) => remove(v, 'db'), 'db'],
    [(v) => clear(v), 'the object'],
    [(v) => clear(v.empty), 'empty'],
    [(v) => assign(v.list, []), 'list'],
    [(v) => local(v.db, 'port', 2), 'db.port'],
    [(v) => (v.list[0] = 1), 'list[0]'],
    [(v) => (v.list.length = 0), 'list.length'],
    [(v) => (v.list.other = 1), 'list.other'],
    [(v) => (v.list.extra.n = 1), 'list.extra.n'],
    [(v) => _.pullAt(v.list, 0), 'list[0]'],
    [(v) => reactive(v).list.pop(), 'list[1]'],
    ...['push', 'pop', 'shift', 'unshift', 'splice', 'sort', 'reverse', 'fill', 'copyWithin'].flatMap((method) => [
      [(v) => v.list[method](), 'list'],
      [(v) => v.none[method](), 'none'],
    ]),
    [(v) => first(v.list).n++, 'list[0].n'],
    [(v) => v.list.forEach((item) => item.n++), 'list[0].n'],
    [(v) => v.list.map((_item, _index, all) => all.pop()), 'list'],
    [(v) => v.list.toSorted((a) => a.n++), 'list[1].n'],
    [(v) => v.list.at(-1).n++, 'list[1].n'],
    [(v) => [].concat(v.list)[1].n++, 'list[1].n'],
    [(v) => ({ ...v }).db.port++, 'db.port'],
    [(v) => first(each(v))[1].port++, 'db.port'],
    [(v) => v[inspect.custom](2).db.port++, 'db.port'],
    [(v) => v.map.set(1, 2), 'map'],
    [(v) => v.map.clear(), 'map'],
    [(v) => (v.map.other = 1), 'map.other'],
    [(v) => first(v.map)[0].n++, 'map[…].n'],
    [(v) => v.map.get(first(v.map.keys())).n++, 'map[…].n'],
    [(v) => v.map.forEach((_value, _key, map) => map.delete(1)), 'map'],
    [(v) => v.set.forEach((member) => member.n++), 'set[…].n'],
    [(v) => first(v.set.entries())[1].n++, 'set[…].n'],
    [(v) => v.set.valueOf().add(1), 'set'],
    [(v) => v.date.setFullYear(2000), 'date'],
  ])('refuses %s, naming %s', (write, path) => {
    const source = make();
    const before = inspect(source, { depth: 9 });
    expect(() => write(tie(TieReadonly, source))).toThrow(new TypeError(`Cannot change ${path}: it is read-only`));
    expect(inspect(source, { depth: 9 })).toBe(before);
  });
});

test('nothing that can be reached is the source', () => {
  const source = sample();
  const reach = (start, found = new Set([start])) => {
    for (const object of found) {
      const own = Reflect.ownKeys(object).map((key) => Object.getOwnPropertyDescriptor(object, key).value);
      for (const value of [...own, ...(object[Symbol.iterator] ? [...object].flat() : []), tied(object)]) {
        if (_.isObject(value) && typeof value !== 'function') found.add(value);
      }
    }
    return [...found];
  };
  const reached = reach(tie(TieReadonly, source));
  expect(reached.length).toBeGreaterThan(reach(source).length);
  expect(_.intersection(reached, reach(source))).toEqual([]);
});

test('freezing, a new prototype and the native methods of a Map or Date leave the source alone', () => {
  const source = sample();
  const view = tie(TieReadonly, source);
  for (const part of [view, view.list]) {
    expect(() => Object.freeze(part)).toThrow(TypeError);
    expect(() => Object.setPrototypeOf(part, null)).toThrow(TypeError);
  }
  Map.prototype.clear.call(view.map);
  Date.prototype.setTime.call(view.date, 1);
  expect([source, view.map.size, view.date.getTime()]).toEqual([sample(), 1, 0]);
});

test('a Map, Set or Date is one to other libraries', () => {
  const make = (n) => ({ date: new Date(n), map: new Map([[1, n]]), set: new Set([n]) });
  const [view, other] = [1999, 2].map((n) => tie(TieReadonly, make(n)));
  expect([new Date(view.date), _.cloneDeep(view).map.get(1), [..._.cloneDeep(view).set]]).toEqual([
    new Date(1999),
    1999,
    [1999],
  ]);
  expect(reactive(view).map.get(1)).toBe(1999);
  for (const key of Object.keys(view)) assert.notDeepStrictEqual(view[key], other[key]);
  jestExpect(view).toEqual(make(1999));
  expect(() => jestExpect(view).toEqual(make(2))).toThrow('1970-01-01T00:00:01.999Z');
  expect(() => structuredClone(view.map)).toThrow(/could not be cloned/);
});

test('a getter cannot write, and a class cannot escape by naming itself', () => {
  class Named {
    list = [2, 1];
    get sorted() {
      return this.list.sort();
    }
    get odd() {
      return this.list.filter((n) => n % 2);
    }
    get [Symbol.toStringTag]() {
      return 'Named';
    }
  }
  const source = { named: new Named() };
  const view = tie(TieReadonly, source);
  expect(() => view.named.sorted).toThrow('Cannot change named.list');
  expect(() => (view.named.list = [])).toThrow('Cannot change named.list');
  expect([view.named.odd, source.named.list]).toEqual([[1], [2, 1]]);
});

test('a part cannot be untied', () => {
  const view = tie(TieReadonly, { part: { n: 1 }, stacked: tie(TieStdHash) });
  expect(() => untie(view.part)).toThrow(TypeError);
  expect([view.part.n, view.stacked[Symbol.dispose]]).toEqual([1, undefined]);
});

test('reads as the source does', () => {
  fc.assert(
    fc.property(fc.array(fc.jsonValue()), (source) => {
      const view = tie(TieReadonly, source);
      assert.deepStrictEqual(view, source);
      expect([JSON.stringify(view), inspect(view)]).toEqual([JSON.stringify(source), inspect(source)]);
    }),
  );
  const source = sample();
  const view = tie(TieReadonly, source);
  expect(view).toEqual(source);
  expect(_.isEqual(view, source)).toBe(true);
  expect([view.map.size, +view.date, JSON.stringify(view.date), `${view.date}`]).toEqual([
    1,
    0,
    JSON.stringify(source.date),
    `${source.date}`,
  ]);
  expect([view.set.has(first(view.set)), view.set.has(first(source.set)), view.map instanceof Map]).toEqual([
    true,
    true,
    true,
  ]);
  expect([view.list.indexOf(view.list[1]), view.list.includes(source.list[1]), scalar(view.db)]).toEqual([1, true, 2]);
  expect(inspect(view.map)).toBe(inspect(source.map));
});

test('is live, and gives the same view of the same part', () => {
  const source = Object.freeze({ list: [{ n: 1 }], also: {} });
  source.also.top = source;
  const view = tie(TieReadonly, source);
  const item = view.list[0];
  source.list.unshift({ n: 0 });
  source.also.item = source.list[1];
  source.list[1].n = 2;
  expect(item.n).toBe(2);
  expect([view.list[1] === item, view.also.item === item, view.also.top === view]).toEqual([true, true, true]);
  expect(() => view.also.top.also.top.list[1].n++).toThrow('Cannot change list[1].n:');
});

test("an instance's methods run on the view, and a built-in without a view comes as it is", () => {
  class Account {
    #secret = 1;
    total = 0;
    get secret() {
      return this.#secret;
    }
    show() {
      return `${this.total}`;
    }
    add() {
      this.total++;
    }
    reset() {
      this.#secret = 0;
    }
  }
  const source = { account: new Account(), pattern: /a/, foreign: runInNewContext('new Map()') };
  const view = tie(TieReadonly, source);
  expect([view.account instanceof Account, view.account.show(), view.account.secret]).toEqual([true, '0', 1]);
  expect(() => view.account.add()).toThrow('account.total');
  expect(() => view.account.reset()).toThrow(TypeError);
  expect(() => view.foreign.set(1, 2)).toThrow('foreign');
  expect(view.pattern).toBe(source.pattern);
});

test('untying the view leaves its source tied', () => {
  const source = tie(TieStdHash, { a: 1 });
  const view = tie(TieReadonly, source);
  expect(tied(view)).toBeInstanceOf(TieReadonly);
  view[Symbol.dispose]();
  expect(() => view.a).toThrow(expect.objectContaining({ code: 'UNTIED' }));
  expect(source.a).toBe(1);
  untie(source);
});

test.each([undefined, null, 1, 'text', () => {}, new Map()])('%s is no source', (source) => {
  expect(() => tie(TieReadonly, source)).toThrow(/^TieReadonly needs an object or an array, not \w+$/);
});
