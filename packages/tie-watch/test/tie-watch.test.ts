import { types } from 'node:util';
import { TieWatch, assign, clear, tie, tied, untie } from '@perltie/tie-watch';
import { reactive } from '@vue/reactivity';
import fc from 'fast-check';
import _ from 'lodash';
import { describe, expect, test } from 'vitest';
import { arraySuite } from '../../../test/support/array-suite.js';
import { hashSuite } from '../../../test/support/hash-suite.js';
import { replay, watched } from './replay.js';

hashSuite('TieWatch', () => watched({}).view);
arraySuite('TieWatch', () => watched([]).view, { deep: true });

const set = (path, value, previous) => ({ type: 'set', path, value, previous });
const splice = (path, index, removed, added) => ({ type: 'splice', path, index, removed, added });
const paths = (changes) => changes.map(({ path }) => path.join('.'));
const sample = () => ({
  a: { n: 1 },
  l: [3, 1, 2],
  none: [],
  m: new Map([['k', { n: 1 }]]),
  s: new Set([1]),
  d: new Date(0),
});

test.each([
  [(w) => w.a.n++, set(['a', 'n'], 2, 1)],
  [(w) => (w.a.u = undefined), set(['a', 'u'], undefined, undefined)],
  [(w) => (w.a = { n: 1 }), set(['a'], { n: 1 }, { n: 1 })],
  [(w) => delete w.a.n, { type: 'delete', path: ['a', 'n'], previous: 1 }],
  [(w) => (w.l[1] = 9), set(['l', 1], 9, 1)],
  [(w) => (w.l.length = 1), splice(['l'], 1, [1, 2], [])],
  [(w) => clear(w.l), splice(['l'], 0, [3, 1, 2], [])],
  [(w) => assign(w.l, [7, 8]), splice(['l'], 0, [3, 1, 2], [7, 8])],
  [(w) => w.l.push(8, 9), splice(['l'], 3, [], [8, 9])],
  [(w) => w.l.pop(), splice(['l'], 2, [2], [])],
  [(w) => w.l.shift(), splice(['l'], 0, [3], [])],
  [(w) => w.l.unshift(3), splice(['l'], 0, [], [3])],
  [(w) => w.l.splice(-2, 1, 8, 9), splice(['l'], 1, [1], [8, 9])],
  [(w) => w.l.sort(), splice(['l'], 0, [3, 1, 2], [1, 2, 3])],
  [(w) => w.l.reverse(), splice(['l'], 0, [3, 1, 2], [2, 1, 3])],
  [(w) => w.l.fill(0, 1), splice(['l'], 1, [1, 2], [0, 0])],
  [(w) => w.l.copyWithin(0, 2), splice(['l'], 0, [3], [2])],
  [(w) => w.s.add(2), set(['s'], new Set([1, 2]), new Set([1]))],
  [(w) => w.d.setTime(5), set(['d'], new Date(5), new Date(0))],
  [(w) => w.m.delete('k'), set(['m'], new Map(), new Map([['k', { n: 1 }]]))],
  [(w) => w.m.get('k').n++, set(['m'], new Map([['k', { n: 2 }]]), new Map([['k', { n: 1 }]]))],
])('%s is one event', async (change, event) => {
  const { view, changes } = watched(sample());
  change(view);
  await null;
  expect(changes).toStrictEqual([event]);
});

test.each([
  (w) => (w.a.n = 1),
  (w) => Object.assign(w, { a: w.a }),
  (w) => delete w.none.x,
  (w) => delete w.toString,
  (w) => (w.l.length = 3),
  (w) => w.l.push(),
  (w) => w.none.pop(),
  (w) => w.l.splice(1, 1, 1),
  (w) => w.l.sort(() => 0),
  (w) => w.s.add(1),
  (w) => w.d.setTime(0),
])('%s changes nothing, and is no event', (change) => {
  const { view, changes, data } = watched(sample());
  change(view);
  expect([changes, data]).toStrictEqual([[], sample()]);
});

test('a write that fails is no event', () => {
  const { view, changes } = watched({ a: Object.freeze({ n: 1 }), l: Object.freeze([1]), open: [2, 1] });
  for (const write of [
    () => view.a.n++,
    () => delete view.a.n,
    () => view.l.push(1),
    () => (view.open.length = -1),
    () => view.open.sort(1),
  ]) {
    expect(write).toThrow();
  }
  expect(changes).toEqual([]);
});

test('a path follows its value as it moves, and a value that has left makes no event', () => {
  const { view, changes } = watched({ todo: [{ n: 1 }, { n: 2 }, { n: 3 }], done: [] });
  const [one, two, three] = view.todo;
  const pathOf = (item) => ((changes.length = 0), (item.seen = {}), paths(changes));
  view.todo.shift();
  expect([pathOf(one), pathOf(two)]).toEqual([[], ['todo.0.seen']]);
  view.done.push(one);
  view.todo.sort((a, b) => b.n - a.n);
  expect([pathOf(one), pathOf(two)]).toEqual([['done.0.seen'], ['todo.1.seen']]);
  view.todo = view.todo.filter((item) => item !== three);
  _.pull(view.done, one);
  expect([pathOf(one), pathOf(two), pathOf(three)]).toEqual([[], ['todo.0.seen'], []]);
});

describe('a value in two places', () => {
  test('is reported at each place that it was put in', () => {
    const { view, changes } = watched({ items: [{ tags: [] }] });
    view.chosen = view.items[0];
    expect(view.chosen).toBe(view.items[0]);
    view.chosen.tags.push('x');
    expect(paths(changes.slice(1)).sort()).toEqual(['chosen.tags', 'items.0.tags']);
  });

  test.each([(l) => l.unshift(l[0]), (l) => l.copyWithin(1, 0), (l) => l.splice(0, 0, l[0]), (l) => l.fill(l[0], 1)])(
    'of one array, after %s, is reported at both',
    (change) => {
      const { view, changes } = watched([{ n: 1 }, { n: 2 }]);
      change(view);
      view[0].n = 9;
      expect(paths(changes.slice(1)).sort()).toEqual(['0.n', '1.n']);
    },
  );

  test('inside another that has two is reported at all four', () => {
    const { view, changes } = watched({ o: { a: { n: 1 } } });
    view.o.b = view.o.a;
    view.p = view.o;
    view.o.a.n++;
    expect(paths(changes.slice(2)).sort()).toEqual(['o.a.n', 'o.b.n', 'p.a.n', 'p.b.n']);
  });

  test('from the start is reported once, by the way that was taken or else by one that is left', () => {
    const shared = { n: 0 };
    const { view, changes } = watched({ a: shared, b: shared, deep: { c: shared } });
    view.a.n++;
    view.b.n++;
    const held = view.a;
    delete view.a;
    delete view.b;
    held.n++;
    expect(paths(changes)).toEqual(['a.n', 'b.n', 'a', 'b', 'deep.c.n']);
  });
});

test('cycles, and a web of links, give few and short paths', () => {
  const { view, changes } = watched({ a: {}, people: _.times(30, () => ({ friends: [] })) });
  view.a.top = view;
  view.a.self = view.a;
  changes.length = 0;
  view.a.top.a.self.n = 1;
  expect(paths(changes)).toEqual(['a.n']);
  const { people } = view;
  for (let i = 0; i < 12; i++) for (let j = 0; j < 12; j++) people[i].friends.push(people[j]);
  changes.length = 0;
  people[0].n = 1;
  expect(paths(changes)).toContain('people.0.n');
  expect(changes.length).toBeLessThan(1000);
});

test('no view leaks into the data or an event', () => {
  const { view, changes, data } = watched(sample());
  view.copy = {
    ...view,
    deep: [[view.a]],
    frozen: Object.freeze([view.a]),
    map: new Map([[view.a, view.l]]),
    set: new Set([view.a]),
  };
  view.l.push(view.a, { a: view.a });
  view.m.set(view.a, [view.a]);
  expect(() => structuredClone([data, changes])).not.toThrow();
  expect([data.copy.deep[0][0], data.copy.frozen[0], data.l[3], ...data.copy.set].every((a) => a === data.a)).toBe(
    true,
  );
  expect([view.l.indexOf(data.a), view.l.indexOf(view.a), types.isProxy(view.l.pop())]).toEqual([3, 3, true]);
});

test.each([
  ['it is next read', (view) => view.by.k],
  ['the run ends', () => Promise.resolve()],
  ['the watch ends', untie],
])('what is done directly to an object just stored is reported when %s', async (_name, end) => {
  const { view, changes } = watched({});
  ((view.by ??= {}).k ??= []).push(1);
  const waiting = end(view);
  if (types.isPromise(waiting)) await waiting;
  const copy = {};
  changes.forEach((change) => replay(copy, change));
  expect(copy).toEqual({ by: { k: [1] } });
});

test("a listener's own writes come in order, and its error does not undo the write", () => {
  const seen = [];
  const data = {};
  const view = tie(TieWatch, data, ({ path: [key] }) => {
    if (key === 'a') view.b = 1;
    seen.push(key);
    if (key === 'a') throw new Error('from the listener');
  });
  expect(() => (view.a = 1)).toThrow('from the listener');
  view.c = 1;
  expect([seen, data]).toEqual([['a', 'b', 'c'], { a: 1, b: 1, c: 1 }]);
});

test("an instance's methods and setters are seen", () => {
  class Account {
    #owner = 'a';
    total = 0;
    add() {
      this.total++;
    }
    get owner() {
      return this.#owner;
    }
    set owner(owner) {
      this.#owner = owner;
    }
  }
  const { view, changes } = watched([new Account()]);
  view[0].add();
  view[0].owner = 'b';
  expect(changes).toEqual([set([0, 'total'], 1, 0), set([0, 'owner'], 'b', 'a')]);
});

test('what an accessor touches is reported at its own path', () => {
  const { view, changes } = watched({
    list: [{ n: 1 }],
    get first() {
      return this.list[0];
    },
    get all() {
      return this.list.slice();
    },
    set last(item) {
      this.list.push(item);
    },
  });
  view.first.n++;
  view.all[0].n++;
  view.last = 2;
  expect([paths(changes), view.all.includes(view.first)]).toEqual([['list.0.n', 'list.0.n', 'list'], true]);
});

test('data deeper than the stack is copied', () => {
  const { view, changes } = watched({ head: _.range(50_000).reduce((next) => ({ next }), null) });
  view.head = null;
  expect(paths(changes)).toEqual(['head']);
});

test('a listener that never stops writing is an error', () => {
  const view = tie(TieWatch, { version: 0 }, () => view.version++);
  expect(() => view.version++).toThrow(/keeps making changes/);
});

test('using disposes of a watched instance, and not of its view', () => {
  const { view, changes } = watched({
    link: {
      [Symbol.dispose]() {
        this.open = false;
      },
    },
  });
  {
    using _link = view.link;
  }
  expect(changes).toEqual([set(['link', 'open'], false, undefined)]);
});

test('after untie, a write through a part is an error', () => {
  const { view, data } = watched(sample());
  const { a } = view;
  expect(tied(view)).toBeInstanceOf(TieWatch);
  untie(view);
  expect(() => a.n++).toThrow(expect.objectContaining({ code: 'UNTIED' }));
  expect(data).toEqual(sample());
});

test('wrong arguments are a TypeError', () => {
  expect(() => tie(TieWatch, 1, () => {})).toThrow(new TypeError('TieWatch needs an object or an array, not Number'));
  expect(() => tie(TieWatch, {}, 'listener')).toThrow(
    new TypeError('TieWatch needs a function to call after each change'),
  );
});

test('replaying the events on a copy gives the same data', async () => {
  const { tree } = fc.letrec((self) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      fc.nat(3),
      fc.array(self('tree'), { maxLength: 3 }),
      fc.dictionary(fc.constantFrom('a', 'b'), self('tree'), { noNullPrototype: true }),
    ),
  }));
  const keyIn = (holder, n) => (Array.isArray(holder) ? n % (holder.length + 1) : 'abc'[n % 3]);
  const onArray =
    (change) =>
    (holder, ...rest) =>
      Array.isArray(holder) && change(holder, ...rest);
  const steps = [
    (holder, n, value) => (holder[keyIn(holder, n)] = value),
    (holder, n) => delete holder[keyIn(holder, n)],
    (holder, n, value) => Array.isArray((holder[keyIn(holder, n)] ??= [])) && holder[keyIn(holder, n)]?.push?.(value),
    (holder, n, _value, other) => {
      const [from, to] = [keyIn(other, n), keyIn(holder, n)];
      const moved = other[from];
      delete other[from];
      if (!contains(moved, holder)) holder[to] = moved;
    },
    (holder, n) =>
      Array.isArray(holder[keyIn(holder, n)]) &&
      (holder[keyIn(holder, n)] = holder[keyIn(holder, n)].filter((_item, i) => i !== n % 3)),
    onArray((list, _n, value) => list.push(value)),
    onArray((list, _n, value) => list.unshift(value, 0)),
    onArray((list) => list.shift()),
    onArray((list) => list.length && list.push(list.shift())),
    onArray((list) => list.pop()),
    onArray((list) => list.reverse()),
    onArray((list) => list.sort((a, b) => JSON.stringify(b).length - JSON.stringify(a).length)),
    onArray((list, n, value) => list.splice(n % 4, n % 3, value)),
    onArray((list, n) => list.fill(n, n % 3)),
    onArray((list, n) => (list.length = n % 4)),
    onArray((list, n) => _.pullAt(list, n % 3)),
    onArray((list, n) => reactive(list).splice(n % 3, 1)),
  ];
  const contains = (value, part) =>
    _.isObject(value) && (value === part || Object.values(value).some((inner) => contains(inner, part)));
  const step = fc.tuple(fc.nat(steps.length - 1), fc.nat(40), fc.nat(40), fc.nat(11), tree);
  await fc.assert(
    fc.asyncProperty(tree, fc.array(step, { maxLength: 30, size: 'max' }), async (initial, sequence) => {
      const { view, changes, data } = watched({ a: structuredClone(initial), b: [] });
      const copy = structuredClone(data);
      // Views are held from step to step, so they are used after they have moved or left.
      const held = [view];
      for (const [which, one, another, n, value] of sequence) {
        const holder = held[one % held.length];
        held.push(...Object.values(holder).filter((part) => _.isObject(part) && !held.includes(part)));
        steps[which](holder, n, structuredClone(value), held[another % held.length]);
      }
      await null;
      changes.forEach((change) => replay(copy, change));
      expect(copy).toEqual(structuredClone(data));
    }),
    { numRuns: 500 },
  );
});

test('a direct change to an object just stored is reported though the listener reads the state', async () => {
  const saved = [];
  const view = tie(TieWatch, {}, () => saved.push(JSON.stringify(view)));
  (view.tags ??= []).push('a');
  await null;
  expect(saved).toEqual(['{"tags":[]}', '{"tags":["a"]}']);
});

test("an event becomes JSON also where an instance's toJSON reads a private field", () => {
  class Money {
    #cents = 5;
    add() {
      this.#cents++;
    }
    toJSON() {
      return { cents: this.#cents };
    }
  }
  const { view, changes } = watched({});
  const price = new Money();
  view.item = { price };
  price.add();
  expect(JSON.stringify(changes[0].value)).toBe('{"price":{"cents":5}}');
});

test('a splice of an array that a copy shares between two places reaches it once', () => {
  const { view, changes, data } = watched({ o: { a: [] } });
  const copy = structuredClone(data);
  view.o.b = view.o.a;
  view.p = view.o;
  view.o.a.push(1);
  changes.forEach((change) => replay(copy, change));
  expect(copy).toEqual({ o: { a: [1], b: [1] }, p: { a: [1], b: [1] } });
});

test("a listener hears each step of lodash's pull, but a subclass can refuse it whole", () => {
  const { view, changes } = watched([1, 2]);
  _.pull(view, 1);
  expect(changes.map(({ type }) => type)).toEqual(['set', 'delete', 'splice']);
  class Growing extends TieWatch {
    CHECK({ type }) {
      if (type !== 'set') throw new RangeError('refused');
    }
  }
  const guarded = tie(Growing, [1, 2], () => {});
  expect(() => _.pull(guarded, 1)).toThrow('refused');
  expect(guarded).toEqual([1, 2]);
});
