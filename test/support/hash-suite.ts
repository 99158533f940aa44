import assert from 'node:assert';
import { inspect } from 'node:util';
import { assign, clear, each, remove, scalar, tied, untie } from '@perltie/tie-hash';
import fc from 'fast-check';
import _ from 'lodash';
import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { outcome } from './outcome.js';

/** The ways in which the design lets an implementation differ from `{}`. */
interface Differences {
  /** Keys come sorted, rather than in a plain object's order. */
  sortedKeys?: boolean;
  /** Only what JSON can hold is stored. */
  jsonValues?: boolean;
}

const ODD_KEYS = ['', '0', '1', '10', '2', '-1', '01', '1.5', '4294967294', '4294967295', ' ', 'é', '😀', 'a\0b'];
const PROBED_KEYS = ['__proto__', 'constructor', 'toString', 'hasOwnProperty', 'then', 'toJSON', 'length'];
const BOOKKEEPING_KEYS = ['storage', 'object', 'kind', 'variable', 'prototype', 'FETCH', '~bind'];
const key = fc.oneof(
  fc.constantFrom('a', 'b', 'c'),
  fc.constantFrom(...ODD_KEYS),
  fc.constantFrom(...PROBED_KEYS, ...BOOKKEEPING_KEYS),
);

// On the model too, `__proto__` is an ordinary key.
const define = (hash, name, value) =>
  Object.defineProperty(hash, name, { value, writable: true, enumerable: true, configurable: true });
const put = (hash, name, value) => void (tied(hash) ? (hash[name] = value) : define(hash, name, value));

/** The contract of a hash. `make` returns a new, empty one. */
export function hashSuite(name: string, make: () => Record<string, unknown>, differences: Differences = {}) {
  const { sortedKeys, jsonValues } = differences;
  const filled = (contents) => Object.assign(make(), contents);
  const ordered = (list) => (sortedKeys ? _.sortBy(list, (item) => (Array.isArray(item) ? item[0] : item)) : list);
  const value = fc.constantFrom(0, 1, 'x', '', null, false, [1], { n: 1 }, ...(jsonValues ? [] : [undefined, NaN, -0]));

  const steps = {
    get: (h, k) => h[k],
    set: put,
    define: (h, k, v) => void define(h, k, v),
    has: (h, k) => k in h,
    hasOwn: (h, k) => Object.hasOwn(h, k),
    enumerable: (h, k) => Object.prototype.propertyIsEnumerable.call(h, k),
    delete: (h, k) => delete h[k],
    keys: (h) => ordered(Object.keys(h)),
    ownKeys: (h) => ordered(Reflect.ownKeys(h)),
    entries: (h) => ordered(Object.entries(h)),
    spread: (h) => ({ ...h }),
    json: (h) => (sortedKeys ? JSON.parse(JSON.stringify(h)) : JSON.stringify(h)),
    text: (h) => `${h}`,
    prototype: (h) => Object.getPrototypeOf(h) === Object.prototype,
    log: (h) => inspect(h, { sorted: sortedKeys }),
    each: (h) => ordered(tied(h) ? [...each(h)] : Object.entries(h)),
    scalar: (h) => (tied(h) ? scalar(h) : Object.keys(h).length) > 0,
    clear: (h) => (tied(h) ? clear(h) : Object.keys(h).forEach((k) => delete h[k])),
    assignSelf: (h) => void (tied(h) && assign(h, h)),
    deleteInLoop(h, k) {
      const seen = [];
      for (const current in h) {
        seen.push(current);
        delete h[sortedKeys ? current : k];
      }
      return ordered(seen);
    },
    storeInLoop(h, k, v) {
      const seen = [];
      for (const current in h) {
        seen.push(current);
        put(h, k, v);
      }
      return ordered(seen);
    },
  };
  const step = fc.tuple(fc.oneof(fc.constant('set'), fc.constantFrom(...Object.keys(steps))), key, value);

  describe(`${name} as a hash`, () => {
    test('gives the results of a plain object for any sequence of operations', () => {
      fc.assert(
        fc.property(fc.array(step, { maxLength: 40, size: 'max' }), (sequence) => {
          const hash = make();
          const model = {};
          for (const [operation, k, v] of sequence) {
            assert.deepStrictEqual(
              outcome(() => steps[operation](hash, k, _.cloneDeep(v))),
              outcome(() => steps[operation](model, k, _.cloneDeep(v))),
            );
          }
          assert.deepStrictEqual(hash, model);
          untie(hash);
        }),
        { numRuns: 150 },
      );
    });

    test("is a plain object to other people's code", async () => {
      const plain = { a: 1, b: [1, { c: null }], d: 'x' };
      const hash = filled(plain);
      assert.deepStrictEqual(hash, plain);
      assert.deepStrictEqual(plain, hash);
      assert.notDeepStrictEqual(hash, { ...plain, a: 2 });
      expect(hash).toStrictEqual(plain);
      expect(hash).not.toStrictEqual({ a: 1 });
      expect([_.isPlainObject(hash), _.isEqual(hash, plain), _.isEmpty(hash)]).toEqual([true, true, false]);
      expect(_.cloneDeep(hash)).toStrictEqual(plain);
      expect(_.merge(make(), plain)).toStrictEqual(plain);
      expect(stringify(hash)).toBe(stringify(plain));
      expect(inspect({ hash }, { depth: 5 })).toBe(inspect({ hash: plain }, { depth: 5 }));
      expect(await hash).toBe(hash);
    });

    test('is refused by structuredClone, which takes a copy', () => {
      const hash = filled({ a: 1 });
      expect(() => structuredClone(hash)).toThrow(/could not be cloned/);
      expect(structuredClone({ ...hash })).toEqual({ a: 1 });
    });

    test('refuses to be frozen or given accessors, and goes on working', () => {
      const hash = filled({ a: 1 });
      for (const attempt of [
        Object.freeze,
        Object.seal,
        Object.preventExtensions,
        (h) => Object.setPrototypeOf(h, null),
        (h) => Object.defineProperty(h, 'a', { get: () => 2 }),
        (h) => Object.defineProperty(h, 'a', { value: 2, configurable: false }),
      ]) {
        expect(() => attempt(hash)).toThrow(TypeError);
      }
      hash.b = 2;
      expect(hash).toStrictEqual({ a: 1, b: 2 });
    });

    test('keeps symbols as a plain object does', () => {
      const hash = make();
      const tag = Symbol('tag');
      hash[tag] = 1;
      expect([hash[tag], tag in hash, Reflect.ownKeys(hash), [...each(hash)]]).toEqual([1, true, [tag], []]);
      delete hash[tag];
      expect(Reflect.ownKeys(hash)).toEqual([]);
    });

    test('lets an object that inherits from it keep its own writes', () => {
      const hash = filled({ a: 1 });
      const heir = Object.create(hash);
      heir.b = 2;
      expect([heir.a, heir.b, hash.b, tied(heir)]).toEqual([1, 2, undefined, undefined]);
    });

    test('can be walked twice at once while the current key is removed', () => {
      const hash = filled({ a: 1, b: 2, c: 3 });
      const seen = [];
      for (const [k] of each(hash)) seen.push([remove(hash, k), [...each(hash)].length]);
      expect(seen).toEqual([
        [1, 2],
        [2, 1],
        [3, 0],
      ]);
    });

    test('throws once untied, and can still be logged and awaited', async () => {
      const hash = filled({ a: 1 });
      untie(hash);
      for (const use of [
        (h) => h.a,
        (h) => (h.a = 2),
        (h) => 'a' in h,
        (h) => delete h.a,
        Object.keys,
        clear,
        scalar,
      ]) {
        expect(() => use(hash)).toThrow(expect.objectContaining({ code: 'UNTIED' }));
      }
      expect(inspect(hash)).toBe('[untied hash]');
      expect((await hash) === hash).toBe(true);
    });
  });
}
