import assert from 'node:assert';
import { inspect } from 'node:util';
import { assign, clear, tied, untie } from '@perltie/tie-array';
import fc from 'fast-check';
import _ from 'lodash';
import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { outcome } from './outcome.js';

const METHODS = Object.getOwnPropertyNames(Array.prototype).filter((name) => !['length', 'constructor'].includes(name));
const CALLING_BACK = /^(forEach|map|filter|some|every|find|reduce|flatMap)/;

const value = fc.constantFrom(0, -0, 1, 2, 3, 10, NaN, 'a', '', null, undefined, true, [4, [5]]);
const oddNumber = fc.constantFrom(1.5, -1.5, -0.5, Infinity, -Infinity, '1', 'x', 2 ** 32, 1n, { valueOf: () => 2 });
const argument = fc.oneof({ weight: 3, arbitrary: fc.integer({ min: -8, max: 8 }) }, value, oddNumber);
const key = fc.oneof(fc.nat(9), fc.constantFrom(-1, 1.5, '01', '-0', '', ' 1', '1e0', 'x', 'storage', 2 ** 32 - 1));

// What a callback or loop body does to the array that it is walking.
const meddling = {
  none: () => {},
  push: (a) => a.length < 12 && a.push(7),
  pop: (a) => a.pop(),
  shift: (a) => a.shift(),
  truncate: (a) => (a.length = Math.min(a.length, 2)),
  store: (a, i) => i + 1 < a.length && (a[i + 1] = 'new'),
  delete: (a, i) => delete a[i + 1],
};

/** The contract of an array. `make` returns a new, empty one; without `holes` it reads a hole as `undefined`. */
export function arraySuite(name: string, make: () => unknown[], { holes = true, deep = false } = {}) {
  function filled(contents) {
    const array = make();
    assign(array, contents);
    return array;
  }

  function fillHoles(array) {
    if (!holes && !tied(array)) for (let i = 0; i < array.length; i++) if (!(i in array)) array[i] = undefined;
  }

  function meddle(array, how, index) {
    meddling[how](array, index);
    fillHoles(array);
  }

  function callMethod(array, { method, generic, args, how, callback }) {
    const calls = [];
    const self = {};
    function visit(...seen) {
      calls.push([this === self, ...seen.map((item) => (item === array ? 'the array' : item))]);
      meddle(array, how, seen.at(-2));
      return calls.length % 3 === 0 ? seen[0] : calls.length % 3 === 1 ? 0 : true;
    }
    let given = args;
    if (callback && CALLING_BACK.test(method)) given = [visit, ...(method.startsWith('reduce') ? args : [self])];
    if (callback && /sort/i.test(method)) given = [(x, y) => String(y).length - String(x).length];
    const result = generic ? Array.prototype[method].apply(array, given) : array[method](...given);
    if (result === array) return 'the array';
    // A deep view hands out an element that is an array as a view.
    if (!(deep && /^(at|pop|shift|find|reduce)/.test(method))) assert.equal(tied(result), undefined);
    return [result?.next ? [...result] : result, calls];
  }

  const steps = {
    method: callMethod,
    get: (a, { k }) => a[k],
    set: (a, { k, v }) => (a[k] = v),
    define: (a, { k, v }) =>
      Reflect.defineProperty(a, k, { value: v, writable: true, enumerable: true, configurable: true }),
    has: (a, { k }) => [k in a, Object.hasOwn(a, k)],
    delete: (a, { k }) => delete a[k],
    length: (a, { args }) => (a.length = args[0]),
    describeLength: (a) => Object.getOwnPropertyDescriptor(a, 'length'),
    keys: (a) => [Reflect.ownKeys(a), Object.entries(a), _.keysIn(a)],
    copies: (a) => [[...a], Array.from(a), [0].concat(a), [a].flat()],
    text: (a) => [JSON.stringify(a), `${a}`, inspect(a), inspect(a, { maxArrayLength: 2 })],
    clear: (a) => void (tied(a) ? clear(a) : (a.length = 0)),
    assignSelf: (a) => void (tied(a) && assign(a, a)),
    loop(a, { how }) {
      const seen = [];
      for (const item of a) meddle(a, how, seen.push(item) - 1);
      return seen;
    },
  };
  const step = fc.record({
    operation: fc.oneof(fc.constant('method'), fc.constantFrom(...Object.keys(steps))),
    method: fc.oneof(fc.constantFrom(...METHODS), fc.constantFrom(...METHODS, 'splice', 'splice', 'unshift')),
    generic: fc.boolean(),
    callback: fc.nat(9).map(Boolean),
    args: fc.array(argument, { maxLength: 4 }),
    how: fc.constantFrom(...Object.keys(meddling)),
    k: key,
    v: value,
  });

  describe(`${name} as an array`, () => {
    test('gives the results of a plain array for any sequence of operations', () => {
      const contents = fc.sparseArray(value, { maxLength: 8 });
      fc.assert(
        fc.property(contents, fc.array(step, { maxLength: 25, size: 'max' }), (initial, sequence) => {
          const model = initial.slice();
          const array = filled(initial);
          fillHoles(model);
          for (const { operation, ...details } of sequence) {
            assert.deepStrictEqual(
              outcome(() => steps[operation](array, details)),
              outcome(() => steps[operation](model, details)),
            );
            fillHoles(model);
            assert.deepStrictEqual(array, model);
          }
        }),
        { numRuns: 600 },
      );
    });

    test("is a plain array to other people's code", async () => {
      const plain = [3, 'x', { a: [1] }, null];
      const array = filled(plain);
      assert.deepStrictEqual(plain, array);
      assert.notDeepStrictEqual(array, plain.slice(1));
      expect(array).toStrictEqual(plain);
      expect([Array.isArray(array), array instanceof Array, _.isEqual(array, plain)]).toEqual([true, true, true]);
      expect(_.cloneDeep(array)).toStrictEqual(plain);
      expect(stringify(array)).toBe(stringify(plain));
      expect(await array).toBe(array);
      expect(_.pull(array, 'x', null)).toStrictEqual([3, { a: [1] }]);
    });

    test('logs as a plain array does when long, deep or circular', () => {
      const long = _.range(500);
      expect(inspect(filled(long))).toBe(inspect(long));
      expect(inspect([[[filled([1])]]])).toBe(inspect([[[[1]]]]));
      const [array, plain] = [filled([1]), [1]].map((a) => (a.push(a), a));
      expect(inspect(array, { depth: null })).toBe(inspect(plain, { depth: null }));
      expect(array.join()).toBe(plain.join());
    });

    test('has iterators that survive break and stay finished', () => {
      const array = filled([1, 2]);
      const iterator = array.values();
      for (const _first of iterator) break;
      expect([...iterator]).toEqual([2]);
      array.push(3);
      expect(iterator.next().done).toBe(true);
      expect(String(iterator)).toBe(String([].values()));
    });

    test('refuses to be frozen, and goes on working', () => {
      const array = filled([1]);
      expect(() => Object.freeze(array)).toThrow(TypeError);
      expect(() => Object.defineProperty(array, 'length', { writable: false })).toThrow(TypeError);
      expect(() => Object.defineProperty(array, 0, { get: () => 1 })).toThrow(TypeError);
      array.push(2);
      expect(array).toStrictEqual([1, 2]);
    });

    test('throws once untied, and can still be logged', () => {
      const array = filled([1]);
      untie(array);
      for (const use of [(a) => a[0], (a) => (a[0] = 2), (a) => a.length, (a) => a.push(1), (a) => [...a], clear]) {
        expect(() => use(array)).toThrow(expect.objectContaining({ code: 'UNTIED' }));
      }
      expect(inspect(array)).toBe('[untied array]');
    });
  });
}
