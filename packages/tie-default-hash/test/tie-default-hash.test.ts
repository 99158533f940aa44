import assert from 'node:assert';
import { inspect, types } from 'node:util';
import { TieDefaultHash, assign, clear, local, tie } from '@perltie/tie-default-hash';
import { computed, isReactive, reactive, toRaw } from '@vue/reactivity';
import { expect as jestExpect } from 'expect';
import _ from 'lodash';
import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';

const WORDS = ['a', 'then', 'toJSON', 'length', '__v_isRef', ...Object.getOwnPropertyNames(Object.prototype)];
const tree = () => tie(TieDefaultHash, tree);

test('counts and groups every word', () => {
  const [count, groups] = [tie(TieDefaultHash, () => 0), tie(TieDefaultHash, () => [])];
  const words = WORDS.filter((word) => !word.startsWith('__v_'));
  for (const word of [...WORDS, ...WORDS]) count[word]++;
  for (const word of [...words, ...words]) groups[word].push(1);
  expect(Object.entries(count)).toEqual(WORDS.map((word) => [word, 2]));
  expect(Object.entries(groups)).toEqual(words.map((word) => [word, [1, 1]]));
  expect(Object.values(groups).some(types.isProxy)).toBe(false);
});

test('grows a tree as it is written, and never reaches Object.prototype', () => {
  const root = tree();
  void root.only.looked.at;
  root.a.b.c = 1;
  root.a.d = 2;
  root.__proto__.polluted = 3;
  root.constructor.prototype.polluted = 4;
  expect(JSON.stringify(root)).toBe(
    '{"a":{"b":{"c":1},"d":2},"__proto__":{"polluted":3},"constructor":{"prototype":{"polluted":4}}}',
  );
  expect({}.polluted).toBeUndefined();
});

describe.each([
  ['zero', () => 0],
  ['one', () => 1],
  ['the key', (key) => key],
  ['an array', () => []],
  ['an object', () => ({})],
  ['a function', () => () => {}],
  ['a tree', tree],
])('with %s for a default', (_name, makeDefault) => {
  test('looking adds no key', async () => {
    const hash = tie(TieDefaultHash, makeDefault, { a: 1 });
    expect((await hash) === hash).toBe(true);
    expect([inspect(hash), JSON.stringify(hash), 'b' in hash, 'toString' in hash]).toEqual([
      '{ a: 1 }',
      '{"a":1}',
      false,
      false,
    ]);
    expect([_.isEqual(hash, { a: 1 }), _.has(hash, 'b'), _.isPlainObject(hash)]).toEqual([true, false, true]);
    assert.deepEqual(hash, { a: 1 });
    // Node 24's strict comparison reads `constructor`, which is a key here.
    assert.deepStrictEqual({ ...hash }, { a: 1 });
    for (const check of [expect, jestExpect]) {
      check(hash).toEqual({ a: 1 });
      check(() => check(hash).toEqual({ a: 2 })).toThrow(/"?a"?: /);
    }
    _.cloneDeep(hash);
    _.get(hash, 'x.y.z');
    stringify({ ...hash });
    const state = reactive(hash);
    expect([isReactive(state), toRaw(state) === hash, Object.keys(state)]).toEqual([true, true, ['a']]);
    void state.b;
    expect(Object.keys(hash)).toEqual(['a']);
  });
});

test('works under Vue', () => {
  const groups = reactive(tie(TieDefaultHash, () => []));
  const size = computed(() => groups.a.length);
  expect(size.value).toBe(0);
  groups.a.push(1);
  expect([size.value, { ...toRaw(groups) }]).toEqual([1, { a: [1] }]);
  groups.a.push(2);
  expect(size.value).toBe(2);
});

class Queue {
  #items = [];
  add(item) {
    this.#items.push(item);
  }
  get size() {
    return this.#items.length;
  }
}

test.each([
  [() => ({ n: 0, in: { list: [] } }), (d) => d.in.list.length, (d) => d.in.list.push(1)],
  [() => ({ n: 0 }), (d) => +('n' in d === false), (d) => delete d.n],
  [() => [{ n: 0 }], (d) => d.map(({ n }) => n)[0], (d) => d.forEach((item) => item.n++)],
  [() => [], (d) => d.length, (d) => Array.prototype.push.call(d, 1)],
  [() => new Set(), (d) => [...d].length, (d) => d.add(1)],
  [() => new Map([[0, []]]), (d) => d.get(0).length, (d) => d.get(0).push(1)],
  [() => new Date(0), (d) => d.getTime(), (d) => d.setTime(1)],
  [() => new Uint8Array(2), (d) => d[1], (d) => d[1]++],
  [() => ((list) => ({ list, add: (item) => list.push(item) }))([]), (d) => d.list.length, (d) => d.add(1)],
  [() => new Queue(), (d) => d.size, (d) => d.add(1)],
])('%s becomes a key when it is changed at any depth', (makeDefault, look, change) => {
  const hash = tie(TieDefaultHash, makeDefault);
  expect([look(hash.a), Object.keys(hash)]).toEqual([0, []]);
  change(hash.a);
  expect([look(hash.a), Object.keys(hash), types.isProxy(hash.a)]).toEqual([1, ['a'], false]);
});

test('two looks share one default, also across an await', async () => {
  const hash = tie(TieDefaultHash, () => []);
  const early = hash.a;
  await new Promise((resolve) => setTimeout(resolve));
  expect(hash.a).toBe(early);
  hash.a.push(1);
  early.push(2);
  hash.b = hash.b || [];
  expect(structuredClone({ ...hash })).toEqual({ a: [1, 2], b: [] });
});

test.each([(h) => (h.a = [0]), (h) => delete h.a, clear, (h) => assign(h, { b: [] })])(
  'after %s, an earlier default is no longer the value',
  (change) => {
    const hash = tie(TieDefaultHash, () => []);
    const early = hash.a;
    change(hash);
    const before = JSON.stringify(hash);
    early.push(1);
    expect(JSON.stringify(hash)).toBe(before);
  },
);

test('no view is stored inside another value', () => {
  const hash = tie(TieDefaultHash, () => ({ list: [], n: 0 }));
  hash.a = { ...hash.a, n: 1 };
  expect(structuredClone({ ...hash })).toEqual({ a: { list: [], n: 1 } });
});

test('a tree becomes text, and a snapshot', () => {
  const root = tree();
  root.a.b = 1;
  expect(`${root}${root.none}`).toBe('[object Object][object Object]');
  expect(root).toMatchInlineSnapshot(`
    {
      "a": {
        "b": 1,
      },
    }
  `);
});

test('a stored undefined is a value, and local restores absence', () => {
  const hash = tie(TieDefaultHash, () => 0, { a: undefined });
  local(hash, 'b', 1).restore();
  expect([hash.a, hash.b, Object.keys(hash)]).toEqual([undefined, 0, ['a']]);
});

test("a subclass's STORE sees a default that is changed, and can refuse it", () => {
  class Closed extends TieDefaultHash {
    STORE(key, value) {
      if (key === 'no') throw new RangeError(key);
      super.STORE(key, value);
    }
  }
  const hash = tie(Closed, () => []);
  for (let i = 0; i < 2; i++) expect(() => hash.no.push(1)).toThrow(RangeError);
  expect([hash.no, Object.keys(hash)]).toEqual([[], []]);
});

test.each([undefined, 0, []])('%s is no function', (given) => {
  expect(() => tie(TieDefaultHash, given)).toThrow(
    new TypeError('TieDefaultHash needs a function that gives the default, such as () => 0'),
  );
});
