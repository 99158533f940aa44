import { local, tie, tied } from '@perltie/tie';
import { tieHash } from '@perltie/tie-hash';
import { TieStdArray } from '@perltie/tie-std-array';
import { TieStdHash } from '@perltie/tie-std-hash';
import { TieStdScalar } from '@perltie/tie-std-scalar';
import { computed, reactive } from '@vue/reactivity';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';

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

describe('scopes that overlap', () => {
  test('leave the later value until both have ended, and then the original', () => {
    const hash = { a: 0, b: 0 };
    const [first, other, second] = [local(hash, 'a', 1), local(hash, 'b', 1), local(hash, 'a', 2)];
    first.restore();
    other.restore();
    expect(hash).toEqual({ a: 2, b: 0 });
    second.restore();
    expect(hash).toEqual({ a: 0, b: 0 });
  });

  test.each([
    ['an object', () => ({ 0: 'a', 1: 'b' })],
    ['a tied hash', () => tie(TieStdHash, { 0: 'a', 1: 'b' })],
    ['an array', () => ['a', 'b']],
    ['a tied array', () => tie(TieStdArray, ['a', 'b'])],
  ])('bring %s back in whatever order they end', (_name, make) => {
    const scope = fc.record({ key: fc.constantFrom(undefined, 0, '0', 1, 3, 5), rank: fc.nat(9) });
    fc.assert(
      fc.property(fc.array(scope, { maxLength: 5 }), (plans) => {
        const target = make();
        const scopes = plans.map(({ key, rank }, value) => ({
          rank,
          scope: key === undefined ? local(target) : local(target, key, value),
        }));
        for (const { scope } of scopes.sort((a, b) => a.rank - b.rank)) scope.restore();
        expect(target).toStrictEqual(make());
      }),
    );
  });

  test('may come from two copies of the package', async () => {
    vi.resetModules();
    const copy = await import('@perltie/tie');
    const hash = { a: 0 };
    for (const scope of [local(hash, 'a', 1), copy.local(hash, 'a', 2)]) scope.restore();
    expect(hash.a).toBe(0);
  });
});

test('a restore that threw can be tried again', () => {
  const data = { a: 0 };
  let full = false;
  const STORE = (key, value) => {
    if (full) throw new RangeError('full');
    data[key] = value;
  };
  const scope = local(tieHash({ FETCH: (key) => data[key], STORE }), 'a', 1);
  full = true;
  expect(scope.restore).toThrow('full');
  full = false;
  scope.restore();
  expect(data.a).toBe(0);
});

test('undefined unsets an environment variable, and is a value elsewhere', () => {
  using _set = local(process.env, 'PERLTIE_SET', 'on');
  const plain = { a: 1 };
  {
    using _unset = local(process.env, 'PERLTIE_SET', undefined);
    using _never = local(process.env, 'PERLTIE_NEVER', undefined);
    using _plain = local(plain, 'a', undefined);
    expect(['PERLTIE_SET' in process.env, 'PERLTIE_NEVER' in process.env, 'a' in plain]).toEqual([false, false, true]);
  }
  expect([process.env.PERLTIE_SET, 'PERLTIE_NEVER' in process.env]).toEqual(['on', false]);
});

describe('on a Std class whose STORE encodes', () => {
  const encoding = (Base) =>
    class extends Base {
      stores = 0;
      STORE(...args) {
        this.stores++;
        super.STORE(...args.with(-1, `<${args.at(-1)}>`));
      }
    };
  class AnyCase extends TieStdHash {
    FETCH(key) {
      return super.FETCH(key.toLowerCase());
    }
    STORE(key, value) {
      super.STORE(key.toLowerCase(), value);
    }
    EXISTS(key) {
      return super.EXISTS(key.toLowerCase());
    }
  }

  test.each([
    [TieStdHash, { a: 'x', b: 'y' }, ['a', 'z']],
    [TieStdHash, { a: 'x', b: 'y' }, []],
    [AnyCase, { b: '<x>', a: 'x' }, ['A', 'x']],
    [TieStdArray, ['x', 'y'], [0, 'z']],
    [TieStdArray, ['x', 'y'], ['length', 1]],
    [TieStdArray, ['x', 'y'], []],
    [TieStdScalar, 'x', ['value', 'z']],
  ])('%o with %j is as it was after local of %j, and STORE hears of it', (Base, contents, args) => {
    const variable = tie(encoding(Base), contents);
    const before = JSON.stringify(variable);
    const scope = local(variable, ...args);
    const { stores } = tied(variable);
    scope.restore();
    expect(JSON.stringify(variable)).toBe(before);
    expect(tied(variable).stores).toBeGreaterThan(stores);
  });

  test('changes to other keys stay', () => {
    const hash = tie(encoding(TieStdHash), { a: 'x', b: 'y' });
    const scope = local(hash, 'a', 'z');
    hash.b = 'new';
    scope.restore();
    expect(hash).toEqual({ a: '<x>', b: '<new>' });
  });
});
