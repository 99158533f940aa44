import { local, tie } from '@perltie/tie';
import { tieHash } from '@perltie/tie-hash';
import { TieStdArray } from '@perltie/tie-std-array';
import { TieStdHash } from '@perltie/tie-std-hash';
import { TieStdScalar } from '@perltie/tie-std-scalar';
import { computed, reactive } from '@vue/reactivity';
import { describe, expect, test } from 'vitest';

describe.each([
  ['plain', (hash) => hash, (array) => array],
  ['tied', (hash) => tie(TieStdHash, hash), (array) => tie(TieStdArray, array)],
])('on %s values', (_name, hashOf, arrayOf) => {
  test.each(['a', 'none', 'empty', 'toString', '__proto__', Symbol('s')])(
    'sets the key %s, then restores it or its absence',
    (key) => {
      const hash = hashOf({ a: 1, empty: undefined, z: 2 });
      const scope = local(hash, key, 9);
      expect([hash[key], Object.hasOwn(hash, key)]).toEqual([9, true]);
      scope.restore();
      expect(Reflect.ownKeys(hash)).toEqual(['a', 'empty', 'z']);
      expect(hash).toStrictEqual({ a: 1, empty: undefined, z: 2 });
    },
  );

  test.each([0, 1, 3, 7, 'extra'])('sets the index %s, then restores it, its hole and the length', (index) => {
    const before = Object.assign([], { 0: 'a', 2: 'c' });
    const array = arrayOf(before.slice());
    const scope = local(array, index, 'x');
    expect(array[index]).toBe('x');
    scope.restore();
    expect(array).toStrictEqual(before);
  });

  test('empties a hash or an array, and brings the contents back', () => {
    const contents = [{ b: 1, a: [2] }, Object.assign([], { 1: 'b', length: 3 })];
    const [hash, array] = [hashOf({ ...contents[0] }), arrayOf(contents[1].slice())];
    const scopes = [local(hash), local(array)];
    expect([hash, array]).toStrictEqual([{}, []]);
    hash.c = array[5] = 3;
    scopes.forEach((scope) => scope.restore());
    expect([hash, array]).toStrictEqual(contents);
    expect(Object.keys(hash)).toEqual(['b', 'a']);
    expect(hash.a).toBe(contents[0].a);
  });

  test('scopes nest, end on an error, and restore once', () => {
    const hash = hashOf({ a: 1 });
    const outer = local(hash, 'a', 2);
    expect(() => {
      using _empty = local(hash);
      using _inner = local(hash, 'a', 3);
      throw new Error(`saw ${hash.a}`);
    }).toThrow('saw 3');
    expect(hash.a).toBe(2);
    outer.restore();
    expect(hash.a).toBe(1);
    hash.a = 4;
    outer.restore();
    expect(hash.a).toBe(4);
  });
});

test("works on process.env, a scalar, and a class's setter", () => {
  class Box {
    #size = 1;
    get size() {
      return this.#size;
    }
    set size(size) {
      this.#size = size;
    }
  }
  const [scalar, box, env] = [tie(TieStdScalar, 1), new Box(), { ...process.env }];
  {
    using _env = local(process.env, 'PERLTIE_LOCAL', 'on');
    using _scalar = local(scalar, 'value', 2);
    using _box = local(box, 'size', 2);
    expect([process.env.PERLTIE_LOCAL, scalar.value, box.size]).toEqual(['on', 2, 2]);
    using _all = local(process.env);
    expect(Object.keys(process.env)).toEqual([]);
  }
  expect([{ ...process.env }, scalar.value, box.size]).toStrictEqual([env, 1, 1]);
});

test('Vue hears of the contents coming back', () => {
  const state = reactive({ a: 1 });
  const seen = computed(() => state.a);
  const scope = local(state);
  expect(seen.value).toBeUndefined();
  scope.restore();
  expect(seen.value).toBe(1);
});

test('restores the value of a hash that cannot tell whether a key exists', () => {
  const data = new Map([['a', 1]]);
  const hash = tieHash({
    FETCH: (key) => data.get(key),
    STORE: (key, value) => data.set(key, value),
    DELETE: (key) => data.delete(key),
  });
  for (const key of ['a', 'b']) local(hash, key, 2).restore();
  expect([...data]).toEqual([['a', 1]]);
});

test('loses nothing when a key cannot be deleted', () => {
  const hash = Object.defineProperty({ a: 1 }, 'b', { value: 2, enumerable: true });
  expect(() => local(hash)).toThrow(TypeError);
  expect(hash).toEqual({ a: 1, b: 2 });
});

test('wrong arguments are a TypeError', () => {
  for (const args of [
    [],
    [null],
    ['text', 0, 'x'],
    [{}, 'key'],
    [new Map()],
    [new Map(), 'key', 1],
    [tie(TieStdScalar)],
  ]) {
    expect(() => local(...args)).toThrow(
      expect.objectContaining({ name: 'TypeError', message: expect.stringMatching(/^local /) }),
    );
  }
});
