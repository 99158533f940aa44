// Random programs on an array, for the tests of the arrays that gather the steps of a native method.
import fc from 'fast-check';
import _ from 'lodash';

const native = Array.prototype;
const small = fc.nat(5);
const position = fc.integer({ min: -7, max: 7 });

const named = (name, run) => Object.assign(run, { [fc.toStringMethod]: () => name });

/** A list that has equal elements more often than not. */
export const lists = fc.array(small, { maxLength: 7 });

/** A changing method with its arguments. `make` turns a number into a value to store. */
export const calls = fc
  .oneof(
    fc.tuple(fc.constantFrom('pop', 'shift', 'reverse', 'sort')),
    fc.tuple(fc.constantFrom('push', 'unshift'), fc.constant([]), fc.array(small, { maxLength: 3 })),
    fc.tuple(fc.constant('splice'), fc.tuple(position, position), fc.array(small, { maxLength: 4 })),
    fc.tuple(fc.constant('copyWithin'), fc.array(position, { minLength: 2, maxLength: 3 })),
    fc.tuple(fc.constant('fill'), fc.tuple(small, position, position)),
  )
  .map(([method, given = [], values = []]) => ({
    method,
    args: (make = (n) => n) => (method === 'sort' ? [byJson] : [...given, ...values.map(make)]),
    [fc.toStringMethod]: () => `${method}(${[...given, ...values]})`,
  }));

const byJson = (a, b) => JSON.stringify(b).localeCompare(JSON.stringify(a));

/** `Array.prototype.sort.call(array)` and the like. */
export const borrowed = calls.map((call) =>
  named(`borrowed ${fc.stringify(call)}`, (a, make) => native[call.method].apply(a, call.args(make))),
);

/** `array.sort()` and the like. */
export const own = calls.map((call) => named(fc.stringify(call), (a, make) => a[call.method](...call.args(make))));

const withNumbers = (programs) =>
  fc
    .tuple(fc.constantFrom(...programs), small, small)
    .map(([program, m, n]) => named(`${program} with ${m}, ${n}`, (a) => program(a, m, n)));

export const lodash = withNumbers([
  (a, m, n) => _.pull(a, m, n),
  (a, m, n) => _.pullAt(a, m, n),
  (a, m) => _.remove(a, (_value, index) => index % 3 === m % 3),
  (a) => _.reverse(a),
  (a, m, n) => _.fill(a, m, n),
]);

/** Ordinary code, none of which is to be taken for a method. */
export const handWritten = withNumbers([
  (a, m, n) => m < a.length && n < a.length && ([a[m], a[n]] = [a[n], a[m]]),
  (a, m) => (a[a.length] = m),
  (a, m) => (a.length = Math.min(m, a.length)),
  (a, m) => a.length > 0 && (a[a.length - 1] = m),
  (a) => a.length > 0 && (a[0] = a[a.length - 1]),
  (a) => a.length > 0 && (a[0] = a.slice().pop()),
  (a) => a.length > 0 && (a[0] = a.map((value) => value).pop()),
  (a, m) => a.indexOf(m) >= 0 && (a[0] = m),
  (a) => a.forEach((value, index) => index && (a[index - 1] = value)),
  (a) => [...a].reverse().forEach((value, index) => (a[index] = value)),
  (a, m) => {
    for (let index = m; index < a.length - 1; index++) a[index] = a[index + 1];
    if (m < a.length) a.length--;
  },
  (a, m) => {
    for (let index = a.length; index > 0; index--) a[index] = a[index - 1];
    a[0] = m;
  },
  (a, m) => {
    let kept = 0;
    for (const value of a) if (value !== m) a[kept++] = value;
    a.length = kept;
  },
  (a) => {
    for (let low = 0, high = a.length - 1; low < high; low++, high--) [a[low], a[high]] = [a[high], a[low]];
  },
]);
