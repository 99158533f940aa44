import { TieDeep, assign, batch, clear, reconcile, revert, subscribe, tie, tied, untie } from '@perltie/tie-deep';
import { assign as assignHash } from '@perltie/tie-hash';
import { reactive } from '@vue/reactivity';
import _ from 'lodash';
import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { arraySuite } from '../../../test/support/array-suite.js';
import { hashSuite } from '../../../test/support/hash-suite.js';
import { deep, logged } from './support.js';

hashSuite('TieDeep', () => tie(TieDeep, {}));
arraySuite('TieDeep', () => tie(TieDeep, []), { deep: true });

const at = (path) => ({ path, paths: [path] });
const set = (path, value, previous, existed = true) => ({ type: 'set', ...at(path), value, previous, existed });
const deleted = (path, previous) => ({ type: 'delete', ...at(path), previous });
const splice = (path, index, removed, added) => ({ type: 'splice', ...at(path), index, removed, added });
const sample = () => ({
  a: { n: 1, z: 2 },
  l: [3, 1, 2],
  m: new Map([
    ['k', { n: 1 }],
    ['z', 2],
  ]),
  s: new Set([1, 9]),
  d: new Date(0),
});
const text = (data) => JSON.stringify(data, (_key, value) => (_.isMap(value) || _.isSet(value) ? [...value] : value));

const WRITES = [
  [(v) => v.a.n++, set(['a', 'n'], 2, 1)],
  [(v) => (v.a.u = undefined), set(['a', 'u'], undefined, undefined, false)],
  [(v) => delete v.a.n, deleted(['a', 'n'], 1)],
  [(v) => (v.l[5] = 9), set(['l', 5], 9, undefined, false)],
  [(v) => (v.l.length = 1), splice(['l'], 1, [1, 2], [])],
  [(v) => v.l.push(8, 9), splice(['l'], 3, [], [8, 9])],
  [(v) => v.l.sort(), splice(['l'], 0, [3, 1, 2], [1, 2, 3])],
  [(v) => assign(v.l, [7]), splice(['l'], 0, [3, 1, 2], [7])],
  [(v) => _.pull(v.l, 3), splice(['l'], 0, [3], [])],
  [(v) => _.pull(v.l, 2), splice(['l'], 2, [2], [])],
  [(v) => _.reverse(v.l), splice(['l'], 0, [3, 1, 2], [2, 1, 3])],
  [(v) => reactive(v).l.shift(), splice(['l'], 0, [3], [])],
  [(v) => v.m.set(7, 'x'), set(['m', 7], 'x', undefined, false)],
  [(v) => v.m.get('k').n++, set(['m', 'k', 'n'], 2, 1)],
  [(v) => [...v.m.values()][0].n++, set(['m', 'k', 'n'], 2, 1)],
  [(v) => v.m.delete('k'), deleted(['m', 'k'], { n: 1 })],
  [(v) => v.m.clear(), set(['m'], new Map(), sample().m)],
  [(v) => v.s.add(2), set(['s', 2], 2, undefined, false)],
  [(v) => v.s.delete(1), deleted(['s', 1], 1)],
  [(v) => v.d.setTime(5), set(['d'], new Date(5), new Date(0))],
];

describe.each(WRITES)('%s', (write, change) => {
  test('is one call of each hook, before and after', async () => {
    const data = sample();
    const calls = [];
    const note = (seen) => calls.push([seen, text(data)]);
    write(deep(data, { CHECK: note, CHANGED: note }));
    await null;
    expect(calls).toStrictEqual([
      [change, text(sample())],
      [change, text(data)],
    ]);
  });

  const refuse = () => {
    throw new RangeError('refused');
  };
  test.each([
    ['CHECK', { CHECK: refuse }],
    ['COMMIT', { COMMIT: refuse }],
    ['CHANGED, with revert', { CHANGED: _.once((seen) => (revert(seen), refuse())) }],
  ])('leaves the data as it was when %s refuses it', (_name, hooks) => {
    const data = sample();
    const view = deep(data, hooks);
    const heard = vi.fn();
    subscribe(view, heard);
    expect(() => write(view)).toThrow('refused');
    expect([text(data), text(view), heard.mock.calls]).toEqual([text(sample()), text(sample()), []]);
  });

  test('can be reverted later', () => {
    const { view, data, checked, changed } = logged(sample());
    write(view);
    revert(changed[0]);
    expect([text(data), data, checked.length, changed.length]).toStrictEqual([text(sample()), sample(), 1, 2]);
  });
});

test('values are live, and a write that changes nothing calls neither hook', () => {
  const { view, data, checked, changed } = logged(sample());
  const [old, user] = [data.a, { name: 'ann' }];
  view.l.sort(() => 0);
  view.s.add(1);
  view.a.n = 1;
  view.a = user;
  expect([checked.length, changed[0].value === user, changed[0].previous === old]).toEqual([1, true, true]);
});

test('a value in several places is one change with a path for each, and none once it has left', () => {
  const { view, changed } = logged({ items: [{ n: 1 }], byId: new Map() });
  const [item] = view.items;
  view.chosen = item;
  view.byId.set(7, item);
  view.chosen.n++;
  expect(changed[2].path).toEqual(['chosen', 'n']);
  expect(changed[2].paths.map(String).sort()).toEqual(['byId,7,n', 'chosen,n', 'items,0,n']);
  clear(view);
  changed.length = 0;
  item.n++;
  expect(changed).toEqual([]);
});

test.each([assign, assignHash])('a refusal part-way through assign or clear leaves an object whole', (replace) => {
  const data = { a: 1, b: 2, c: 3 };
  const view = deep(data, {
    CHECK({ value, path }) {
      if (value === 'bad' || (path[0] === 'c' && data.locked)) throw new RangeError('refused');
    },
  });
  expect(() => replace(view, { x: 1, y: 'bad' })).toThrow('refused');
  view.locked = true;
  expect(() => clear(view)).toThrow('refused');
  expect(JSON.stringify(data)).toBe('{"a":1,"b":2,"c":3,"locked":true}');
});

test('COMMIT can check the whole of the data, and sees only the end of a batch', () => {
  const schema = z.object({ from: z.number(), to: z.number() }).refine(({ from, to }) => from < to);
  const data = { range: { from: 1, to: 2 } };
  const view = deep(data, { COMMIT: () => schema.parse(data.range) });
  expect(() => (view.range.from = 5)).toThrow(z.ZodError);
  batch(view, () => Object.assign(view.range, { from: 5, to: 6 }));
  expect(() => batch(view, () => Object.assign(view.range, { from: 0, to: 0 }))).toThrow(z.ZodError);
  expect(data.range).toEqual({ from: 5, to: 6 });
});

test('what CHANGED writes joins the write, and CHECK may not write', () => {
  const commits = [];
  const view = deep(
    { n: 0, edits: 0 },
    {
      CHECK: ({ value }) => value === 'meddle' && view.edits++,
      CHANGED: ({ path }) => path[0] === 'n' && view.edits++,
      COMMIT: (changes) => commits.push(changes.map(({ path }) => path[0])),
    },
  );
  view.n = 1;
  expect(() => (view.n = 'meddle')).toThrow('CHECK cannot change the data');
  expect([commits, view]).toEqual([[['n', 'edits']], { n: 1, edits: 1 }]);
});

describe('revert', () => {
  test('refuses what it cannot take back, and changes nothing', () => {
    const { view, data, changed } = logged({ list: [1], n: 0 });
    view.list.push(2);
    view.n = 1;
    view.list.unshift(0);
    expect(() => revert(changed.slice(0, 2))).toThrow(expect.objectContaining({ code: 'CONFLICT' }));
    expect(() => revert({ ...changed[0] })).toThrow('the very change');
    expect(() => batch(view, () => revert(changed[1]))).toThrow('during a batch');
    expect(data).toEqual({ list: [0, 1, 2], n: 1 });
    untie(view);
    expect(() => revert(changed[1])).toThrow(expect.objectContaining({ code: 'UNTIED' }));
  });

  test('in a CHANGED that always objects, ends', () => {
    const data = { n: 0 };
    const view = deep(data, {
      CHANGED(change) {
        revert(change);
        throw new RangeError('refused');
      },
    });
    expect(() => view.n++).toThrow('refused');
    expect(data).toEqual({ n: 0 });
  });

  test('brings keys back in their order, also in a large object or Map', () => {
    const keys = _.times(200, (n) => `k${n}`);
    const { view, data, changed } = logged({ object: _.zipObject(keys, keys), map: new Map(_.zip(keys, keys)) });
    const before = [];
    for (let n = 0; n < 300; n++) {
      before.push(text(data));
      const key = keys[(n * 37) % 190];
      if (!view.map.delete(key)) view.map.set(key, n);
      if (key in view.object) delete view.object[key];
      else view.object[key] = n;
    }
    for (const pair of _.chunk(changed, 2).reverse()) {
      revert(pair);
      expect(text(data)).toBe(before.pop());
    }
  });
});

describe('a direct change to an object just stored', () => {
  test('is checked too, and taken back if it is refused', () => {
    const data = {};
    const view = deep(data, {
      CHECK({ added }) {
        if (added?.includes('bad')) throw new RangeError('refused');
      },
    });
    (view.tags ??= []).push('bad');
    expect(() => view.tags).toThrow('refused');
    expect(data).toEqual({ tags: [] });
  });

  test('is reported though a hook, or the program, has read it before', async () => {
    const changes = [];
    const view = deep({}, { CHANGED: (change) => changes.push(`${change.path} ${JSON.stringify(view)}`) });
    const tags = (view.tags ??= []);
    tags.push('a');
    expect(view.tags.length).toBe(1);
    tags.push('b');
    await null;
    expect(changes).toEqual(['tags {"tags":[]}', 'tags {"tags":["a"]}', 'tags {"tags":["a","b"]}']);
  });

  test('is reported for each of very many', async () => {
    const { view, changed } = logged({ users: [] });
    const users = _.times(3000, () => ({ n: 0 }));
    for (const user of users) view.users.push(user);
    for (const user of users) user.n++;
    await null;
    expect(changed.slice(3000).map(({ path }) => path[1])).toEqual(_.range(3000));
  });
});

describe('subclasses in the data', () => {
  test("an Array subclass's own method is seen, whatever it does", () => {
    class Recent extends Array {
      #most = 2;
      push(item) {
        super.push(item);
        if (this.length > this.#most) this.shift();
        return this.length;
      }
    }
    const { view, changed } = logged({ list: Recent.of(1, 2) });
    expect([view.list.push(3), [...view.list]]).toEqual([2, [2, 3]]);
    expect(changed.map(({ removed, added }) => [[...removed], [...added]])).toEqual([
      [
        [1, 2],
        [2, 3],
      ],
    ]);
  });

  test("a Map subclass's overrides are seen, and a further method that needs super throws", () => {
    class Groups extends Map {
      get(key) {
        if (!super.has(key)) super.set(key, []);
        return super.get(key);
      }
      file(key, item) {
        this.get(key).push(item);
        return this;
      }
      reset(key) {
        super.set(key, []);
      }
    }
    const { view, data, changed } = logged({ groups: new Groups() });
    expect(view.groups.file('a', 1)).toBe(view.groups);
    expect(changed.map(({ type, path }) => `${type} ${path}`)).toEqual(['set groups', 'splice groups,a']);
    expect(() => view.groups.reset('a')).toThrow(TypeError);
    expect([...data.groups]).toEqual([['a', [1]]]);
  });

  test('an accessor with a bug runs once, and one with private state runs on the object', () => {
    const secrets = new WeakMap();
    let runs = 0;
    class Account {
      constructor() {
        secrets.set(this, { pin: 7 });
      }
      #rate() {
        return 2;
      }
      get rate() {
        return this.#rate();
      }
      get pin() {
        return secrets.get(this).pin;
      }
      get broken() {
        runs++;
        return this.missing.privateKey;
      }
      set broken(value) {
        runs++;
        this.missing.privateKey = value;
      }
    }
    const { account } = deep({ account: new Account() });
    expect(() => account.broken).toThrow(TypeError);
    expect(() => (account.broken = 1)).toThrow(TypeError);
    expect([runs, account.rate, account.pin]).toEqual([2, 2, 7]);
  });
});

test('a change to a Map or Set does not walk it', () => {
  const walks = ['forEach', 'entries', 'keys', 'values', Symbol.iterator];
  const data = { map: new Map(_.times(1000, (n) => [n, { n }])), set: new Set(_.range(1000)) };
  const spies = Object.values(data).flatMap((collection) => walks.map((name) => vi.spyOn(collection, name)));
  const { view } = logged(data);
  for (let n = 0; n < 20; n++) {
    view.map.get(n).n++;
    view.map.set(n, { n }).delete(n + 50);
    view.set.add(n + 1000).delete(n);
  }
  // Each is listed once, for the order of its keys.
  expect(_.sumBy(spies, (spy) => spy.mock.calls.length)).toBe(2);
});

test('reconcile changes only what differs, and held parts stay live', () => {
  const { view, data, changed } = logged({ list: [{ id: 1 }, { id: 2 }], user: { name: 'a', old: 1 }, same: { n: 1 } });
  const {
    user,
    list: [, two],
  } = view;
  const heard = vi.fn();
  subscribe(view, heard);
  const contents = { same: { n: 1 }, list: [{ id: 0 }, { id: 1 }, { id: 2 }], user: { name: 'b' } };
  reconcile(tied(view), contents);
  expect([JSON.stringify(data), changed.length, heard.mock.calls.length]).toEqual([JSON.stringify(contents), 3, 1]);
  two.done = user.done = true;
  expect([data.list[2].done, data.user.done, contents.user.done]).toEqual([true, true, undefined]);
  expect(() => reconcile(view, [])).toThrow('of the same kind');
});

test('assign replaces the elements of a nested array in one change, however many they are', () => {
  const { data, view, changed } = logged({ list: [-1] });
  assign(view.list, _.range(150_000));
  expect([data.list.length, data.list.every((value, index) => value === index)]).toEqual([150_000, true]);
  expect(changed.map(({ type }) => type)).toEqual(['splice']);
});

test("what a Map subclass's own iterator gives is seen when it changes", () => {
  class Backwards extends Map {
    entries() {
      return [...super.entries()].reverse().values();
    }
  }
  const { view, changed } = logged({ map: new Backwards(Object.entries({ a: { n: 1 }, b: { n: 2 } })) });
  const [[key, item]] = view.map.entries();
  item.n++;
  expect([key, changed]).toEqual(['b', [set(['map', 'b', 'n'], 3, 2)]]);
});

test.skipIf(!Set.prototype.union)('a member of a union of Sets is seen when it changes', () => {
  const item = { n: 1 };
  const { view, changed } = logged({ chosen: new Set([item]) });
  const [first] = view.chosen.union(new Set([0]));
  first.n++;
  expect(changed).toEqual([set(['chosen', item, 'n'], 2, 1)]);
});

test('reconcile parts a value in two places that differs in one', () => {
  const shared = { n: 1 };
  const view = tie(TieDeep, { a: shared, b: shared });
  reconcile(view, { a: { n: 1 }, b: { n: 2 } });
  view.a.n = 3;
  expect(view).toEqual({ a: { n: 3 }, b: { n: 2 } });
});

test('a batch says so if the source will not take a change back', () => {
  const data = { n: 1 };
  const view = tie(TieDeep, data);
  const work = () => {
    view.n = 2;
    Object.freeze(data);
    throw new Error('stop');
  };
  expect(() => batch(view, work)).toThrow(expect.objectContaining({ code: 'NOT_TAKEN_BACK' }));
});

test('a value that leaves the data in a long run, and comes back, has one path', () => {
  const { view, changed } = logged({ box: {}, inner: [] });
  const { box, inner } = view;
  delete view.box;
  delete view.inner;
  box.middle = { inner };
  for (let n = 0; n < 500; n++) view.other = { n };
  view.box = box;
  inner.push(1);
  expect(changed.at(-1).paths).toEqual([['box', 'middle', 'inner']]);
});
