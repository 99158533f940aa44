// Looking at a variable shows what it holds, and changes nothing.
import assert from 'node:assert';
import { inspect } from 'node:util';
import { Tie } from '@perltie/compat';
import { TieStdArray } from '@perltie/tie-std-array';
import { TieStdHash, each, remove, scalar, tie, tieHash, tied, untie } from '@perltie/tie-std-hash';
import { reactive, ref } from '@vue/reactivity';
import { expect as jestExpect } from 'expect';
import { observable } from 'mobx';
import { isValidElement } from 'react';
import { describe, expect, test, vi } from 'vitest';

const hiding = (Base) =>
  class extends Base {
    EXISTS(key) {
      return key !== 'secret' && super.EXISTS(key);
    }
  };

describe('a key that EXISTS hides', () => {
  class Lazy extends hiding(TieStdHash) {
    *KEYS() {
      yield* this.storage.keys();
    }
  }
  const literal = (contents) =>
    tieHash({ FETCH: (key) => contents[key], KEYS: () => Object.keys(contents), EXISTS: (key) => key !== 'secret' });

  test.each([
    ['a Std class', (contents) => tie(hiding(TieStdHash), contents)],
    ['a Std class with a generator', (contents) => tie(Lazy, contents)],
    ['a literal', literal],
  ])('is shown nowhere by %s', (_name, make) => {
    const hash = make({ secret: 'hunter2', a: 1 });
    expect([Object.entries(hash), [...each(hash)], scalar(hash)]).toEqual([[['a', 1]], [['a', 1]], 1]);
    expect(inspect(hash)).toBe('{ a: 1 }');
    expect(inspect(hash, { customInspect: false, getters: true, showProxy: false })).not.toContain('hunter2');
    expect(scalar(make({ secret: 1 }))).toBe(0);
  });

  test('may be deleted by that EXISTS', () => {
    class Purging extends TieStdHash {
      EXISTS(key) {
        if (this.storage.get(key) < 0) this.DELETE(key);
        return super.EXISTS(key);
      }
    }
    const make = () => tie(Purging, { a: -1, b: -1, c: 1 });
    expect([inspect(make()), [...each(make())], scalar(make())]).toEqual(['{ c: 1 }', [['c', 1]], 1]);
  });

  test.each([Tie.StdHash, Tie.ExtraHash])('is walked and counted by %o, as in Perl', (Base) => {
    const hash = Object.assign(tie(hiding(Base)), { secret: 1, a: 2 });
    expect([[...each(hash)].join(' '), scalar(hash), Object.keys(hash)]).toEqual(['secret,1 a,2', 2, ['a']]);
  });
});

describe('with only FETCH and KEYS', () => {
  function over(...keys) {
    const map = new Map(keys.map((key) => [key, 1]));
    const given = [];
    function* KEYS() {
      for (const key of map.keys()) {
        given.push(key);
        yield key;
      }
    }
    return { map, given, hash: tieHash({ FETCH: (key) => map.get(key), DELETE: (key) => map.delete(key), KEYS }) };
  }

  test.each([
    (h) => Object.hasOwn(h, 'x'),
    (h) => Object.hasOwn(h, 'ssh'),
    (h) => h.then,
    Object.keys,
    Object.entries,
    JSON.stringify,
    (h) => inspect(h),
    (h) => [...each(h)],
  ])('a key that is deleted behind the hash is gone, also after %s', (look) => {
    for (const key of ['ssh', 'http']) {
      const { map, hash } = over('ssh', 'http');
      look(hash);
      map.delete(key);
      expect([Object.hasOwn(hash, key), key in hash]).toEqual([false, false]);
    }
  });

  test('a bare listing is trusted only in order, and only until the run ends', async () => {
    const { map, hash } = over('a', 'b', 'c');
    Reflect.ownKeys(hash);
    map.delete('b');
    expect(Object.hasOwn(hash, 'b')).toBe(false);
    Reflect.ownKeys(hash);
    map.delete('a');
    await null;
    expect(Object.hasOwn(hash, 'a')).toBe(false);
  });

  test('a search stops at the first match', () => {
    const { given, hash } = over('a', 'b', 'c');
    expect(['a' in hash, Object.hasOwn(hash, 'b'), given]).toEqual([true, true, ['a', 'a', 'b']]);
  });

  test('a for...in loop that deletes lists the keys once', () => {
    const { given, hash, map } = over('a', 'b', 'c');
    for (const key in hash) delete hash[key];
    expect([given, map.size]).toEqual([['a', 'b', 'c'], 0]);
  });
});

describe('a FETCH that throws on an unknown key', () => {
  class Strict extends TieStdHash {
    FETCH(key) {
      if (!this.EXISTS(key)) throw new RangeError(`No ${key}`);
      return super.FETCH(key);
    }
  }
  function literal(contents) {
    const strict = new Strict(contents);
    return tieHash({ FETCH: (key) => strict.FETCH(key), KEYS: () => strict.KEYS() });
  }

  test.each([
    ['a class', (contents) => tie(Strict, contents)],
    ['a literal', literal],
  ])('is not tripped by other libraries, in %s', (_name, make) => {
    const hash = make({ a: 1 });
    for (const check of [expect, jestExpect]) {
      check(hash).toEqual({ a: 1 });
      check({ a: 1 }).toEqual(hash);
      check(hash).toStrictEqual({ a: 1 });
      check(hash).toMatchObject({ a: 1 });
      expect(() => check(hash).toEqual({ a: 2 })).toThrow(/"?a"?: /);
    }
    assert.deepStrictEqual(hash, { a: 1 });
    expect([reactive(hash).a, ref(hash).value.a, isValidElement(hash)]).toEqual([1, 1, false]);
    expect(() => observable(hash)).not.toThrow();
  });

  test('gets those names once they are keys, and always gets `length`', () => {
    const contents = { __v_skip: 1, nodeType: 2, asymmetricMatch: 3, $$typeof: 4 };
    expect({ ...tie(Strict, contents) }).toEqual(contents);
    expect(() => tie(Strict).length).toThrow('No length');
  });
});

test.each([
  ['a live iterator', (params) => params.keys()],
  [
    'a generator over a copy',
    function* (params) {
      yield* [...params.keys()];
    },
  ],
])('each may delete its key, or a later one, when KEYS gives %s', (_name, keysOf) => {
  const params = new URLSearchParams('a=1&b=2&c=3&d=4');
  const hash = tieHash({
    FETCH: (key) => params.get(key),
    EXISTS: (key) => params.has(key),
    DELETE: (key) => params.delete(key),
    KEYS: () => keysOf(params),
  });
  const seen = [];
  for (const [key] of each(hash)) {
    seen.push(key);
    remove(hash, key);
    delete hash.c;
  }
  expect(seen).toEqual(['a', 'b', 'd']);
});

test("a second copy's each nests on a class with its own NEXTKEY", async () => {
  vi.resetModules();
  const copy = await import('@perltie/tie-hash');
  const hash = tie(Tie.StdHash, { a: 1, b: 2, c: 3 });
  const left = [];
  for (const [key] of copy.each(hash)) left.push(delete hash[key] && [...copy.each(hash)].length);
  expect(left).toEqual([2, 1, 0]);
});

test("an array's iterator has the prototype of a plain one's", () => {
  expect(Object.getPrototypeOf(tie(TieStdArray).values())).toBe(Object.getPrototypeOf([].values()));
});

describe.each([
  [TieStdHash, { a: 1 }],
  [TieStdArray, [1]],
])('the inspect and dispose methods of %o', (Class, contents) => {
  class Reflecting extends Class {
    TRAPS(standard) {
      return {
        get(target, key, receiver) {
          if (typeof key === 'symbol') return Reflect.get(target, key, receiver);
          return standard.get.call(this, target, key, receiver);
        },
      };
    }
  }

  test("work unbound, through another library's Proxy, and through a trap of a user's", () => {
    for (const [Made, wrap] of [
      [Class, reactive],
      [Reflecting, (same) => same],
    ]) {
      const inner = tie(Made, contents);
      const variable = wrap(inner);
      expect(inspect(variable)).toBe(inspect(contents));
      const dispose = variable[Symbol.dispose];
      dispose();
      expect(tied(inner)).toBeUndefined();
    }
  });

  test('can be replaced on one variable', () => {
    const [mine, other] = [tie(Class, contents), tie(Class, contents)];
    mine[inspect.custom] = () => 'mine';
    mine[Symbol.dispose] = () => {};
    mine[Symbol.dispose]();
    expect([inspect(mine), inspect(other), tied(mine) !== undefined]).toEqual(['mine', inspect(contents), true]);
    untie(mine);
  });
});
