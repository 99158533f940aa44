// The classes that people write first.
import { inspect } from 'node:util';
import { Tie } from '@perltie/compat';
import { TieArray, TieStdArray, assign as assignArray, tieArray } from '@perltie/tie-std-array';
import { TieHash, TieStdHash, assign, clear, each, scalar, tie, tieHash, tied } from '@perltie/tie-std-hash';
import { TieScalar } from '@perltie/tie-scalar';
import fc from 'fast-check';
import _ from 'lodash';
import { describe, expect, test } from 'vitest';
import { hashSuite } from './support/hash-suite.js';
import { MinimalArray } from './support/minimal-classes.js';

class OverMap extends TieHash {
  listings = 0;
  constructor(contents = []) {
    super();
    this.map = new Map(contents);
  }
  FETCH(key) {
    return this.map.get(key);
  }
  STORE(key, value) {
    this.map.set(key, value);
  }
  DELETE(key) {
    const value = this.map.get(key);
    this.map.delete(key);
    return value;
  }
  KEYS() {
    this.listings++;
    return this.map.keys();
  }
}

class Askable extends OverMap {
  EXISTS(key) {
    return this.map.has(key);
  }
}

class InPlainOrder extends Askable {
  KEYS() {
    return Object.keys(Object.fromEntries(this.map));
  }
}

hashSuite('A class with KEYS', () => tie(InPlainOrder));

describe('KEYS', () => {
  const pairs = _.times(50, (n) => [`k${n}`, n]);

  test.each([Object.keys, Object.entries, inspect, scalar, clear, (h) => [...each(h)]])(
    '%o lists the keys once, also without EXISTS',
    (use) => {
      for (const Class of [OverMap, Askable]) {
        const hash = tie(Class, pairs);
        use(hash);
        expect(tied(hash).listings).toBe(1);
      }
    },
  );

  test.each([
    ['an array', () => ['a', 'b', 'a']],
    ['a Set', () => new Set('ab')],
    [
      'a generator',
      function* () {
        yield* 'aab';
      },
    ],
  ])('may give %s, and walks nest', (_name, KEYS) => {
    const hash = tieHash({ FETCH: (key) => key, KEYS });
    const seen = [];
    for (const [outer] of each(hash)) for (const [inner] of each(hash)) seen.push(outer + inner);
    expect([seen, Object.keys(hash), scalar(hash), inspect(hash)]).toEqual([
      ['aa', 'ab', 'ba', 'bb'],
      ['a', 'b'],
      1,
      "{ a: 'a', b: 'b' }",
    ]);
  });

  test('answers `in` where there is no EXISTS', () => {
    const hash = tie(OverMap, [['a', 1]]);
    expect(['b' in hash, 'a' in hash, 'b' in hash, tied(hash).map.delete('a'), 'a' in hash]).toEqual([
      false,
      true,
      false,
      true,
      false,
    ]);
  });

  test('a walk ends though its loop adds keys', () => {
    const hash = tie(Askable, [
      ['a', 1],
      ['b', 2],
    ]);
    for (const [key, value] of each(hash)) hash[key + key] = value;
    expect(Object.keys(hash)).toEqual(['a', 'b', 'aa', 'bb']);
  });

  test('on a Std class, it governs every way of listing', () => {
    class Public extends TieStdHash {
      KEYS() {
        return [...super.KEYS()].filter((key) => key[0] !== '_');
      }
    }
    const hash = tie(Public, { _a: 1, b: 2 });
    expect([Object.keys(hash), [...each(hash)], scalar(hash), tied(hash).FIRSTKEY()]).toEqual([
      ['b'],
      [['b', 2]],
      1,
      'b',
    ]);
  });

  test("a class's own FIRSTKEY or NEXTKEY wins", () => {
    class Stepping extends Askable {
      FIRSTKEY = () => 'b';
      NEXTKEY = () => undefined;
    }
    class FirstOnly extends TieStdHash {
      NEXTKEY = () => undefined;
    }
    const contents = [
      ['a', 1],
      ['b', 2],
    ];
    expect([Object.keys(tie(Stepping, contents)), Object.keys(tie(FirstOnly, contents))]).toEqual([['b'], ['a']]);
  });

  test('its order is that of the listing and of JSON', () => {
    const hash = tie(Askable, [
      ['z', 1],
      ['10', 2],
      ['2', 3],
    ]);
    expect([Object.keys(hash), JSON.stringify(hash)]).toEqual([['z', '10', '2'], '{"z":1,"10":2,"2":3}']);
  });
});

test('with FETCH_EVERY_KEY, a counter counts every word', async () => {
  class Counter extends TieStdHash {
    static FETCH_EVERY_KEY = true;
    FETCH(key) {
      return super.FETCH(key) ?? 0;
    }
  }
  const words = ['then', 'toJSON', ...Object.getOwnPropertyNames(Object.prototype)];
  const count = await tie(Counter);
  expect('constructor' in count).toBe(false);
  for (const word of words) count[word]++;
  expect(Object.entries(count)).toEqual(words.map((word) => [word, 1]));
});

describe('assign', () => {
  const refusing = (Base) =>
    class extends Base {
      STORE(key, value) {
        if (value < 0) throw new RangeError('negative');
        super.STORE(key, value);
      }
    };

  test('on a Std class is all or nothing', () => {
    const [hash, array] = [tie(refusing(TieStdHash), { z: 1, y: 2 }), tie(refusing(TieStdArray), [1, 2, 3])];
    delete array[1];
    expect(() => assign(hash, { a: 1, b: -1 })).toThrow('negative');
    expect(() => assignArray(array, [4, -1])).toThrow('negative');
    expect([Object.entries(hash), Object.entries(array)]).toEqual([
      [
        ['z', 1],
        ['y', 2],
      ],
      [
        ['0', 1],
        ['2', 3],
      ],
    ]);
  });

  test.each([TieStdArray, MinimalArray])('leaves no hole where STORE drops a duplicate, on %o', (Base) => {
    class Unique extends Base {
      STORE(index, value) {
        if (!(this.storage ?? this.data).includes(value)) super.STORE(index, value);
      }
    }
    fc.assert(
      fc.property(fc.array(fc.nat(4)), (values) => {
        const array = tie(Unique);
        assignArray(array, values);
        expect(array).toStrictEqual([...new Set(values)]);
      }),
    );
  });
});

describe('an array with the four basic hooks', () => {
  class Strict extends MinimalArray {
    STORE(index, value) {
      if (value === undefined) throw new RangeError('no value');
      super.STORE(index, value);
    }
  }
  const native = Array.prototype;

  test.each([
    (a) => _.pull(a, 'a'),
    (a) => _.pull(a, 'c'),
    (a) => _.remove(a, () => true),
    (a) => _.pullAt(a, [0, 2]),
    (a) => native.pop.call(a),
    (a) => native.shift.call(a),
    (a) => native.splice.call(a, 0, 2),
    (a) => native.splice.call(a, 0, 3, 'x'),
    (a) => native.unshift.call(a, 'x', 'y'),
    (a) => new Proxy(a, {}).splice(1, 1),
  ])('whose STORE refuses undefined survives %s', (change) => {
    const [array, plain] = [tie(Strict), ['a', 'b', 'c']];
    array.push(...plain);
    expect([change(array), array]).toEqual([change(plain), plain]);
  });

  test('still refuses a plain delete', () => {
    const array = tie(Strict);
    array.push('a', 'b');
    expect(() => delete array[array.length - 1]).toThrow('no value');
    expect(array).toEqual(['a', 'b']);
  });

  test("on compat's Tie.Array can be spread by concat and flat, and pulled from", () => {
    class Ported extends Tie.Array {
      data = [1, 2];
      FETCH = (index) => this.data[index];
      STORE = (index, value) => void (this.data[index] = value);
      FETCHSIZE = () => this.data.length;
      STORESIZE = (size) => void (this.data.length = size);
    }
    const array = tie(Ported);
    expect([[0].concat(array), [array].flat(), Array.prototype.slice.call(array)]).toEqual([
      [0, 1, 2],
      [1, 2],
      [1, 2],
    ]);
    expect([..._.pull(array, 1)]).toEqual([2]);
  });

  test.each([-1, undefined, null, NaN])('a FETCHSIZE that gives %s is an error that names it', (size) => {
    const array = tieArray({ FETCH: () => 1, FETCHSIZE: () => size, STORE() {} });
    for (const use of [(a) => a.length, (a) => [...a], (a) => a.map(String), (a) => a.push(1), JSON.stringify]) {
      expect(() => use(array)).toThrow(
        expect.objectContaining({ code: 'BAD_SIZE', message: expect.stringContaining('FETCHSIZE') }),
      );
    }
  });
});

describe('as a plain array does,', () => {
  class Mine extends Array {}

  test.each([(a) => a.map(String), (a) => a.filter(Boolean), (a) => a.slice(1), (a) => a.splice(0, 2, 9)])(
    '%s obeys constructor and Symbol.species',
    (use) => {
      for (const constructor of [Mine, { [Symbol.species]: Mine }, { [Symbol.species]: null }, undefined]) {
        const [array, plain] = [tie(TieStdArray, [0, 1, 2]), [0, 1, 2]].map((a) => Object.assign(a, { constructor }));
        expect([use(array), [...array]]).toStrictEqual([use(plain), [...plain]]);
      }
      const array = Object.assign(tie(TieStdArray, [0, 1, 2]), { constructor: 1 });
      expect(() => use(array)).toThrow(TypeError);
      expect([...array]).toEqual([0, 1, 2]);
    },
  );

  test.each([TieStdArray, MinimalArray])('%o refuses a push past the greatest length', (Class) => {
    const array = tie(Class);
    array.length = 2 ** 32 - 1;
    expect(() => array.push(1)).toThrow(RangeError);
  });
});

test("MISSING_HOOK gives Perl's words, what was tried, and the hook to add", () => {
  class Bare extends TieHash {
    FETCH() {}
  }
  class Fixed extends TieScalar {
    FETCH() {}
  }
  class Sized extends TieArray {
    FETCHSIZE = () => 1;
  }
  for (const [use, message] of [
    [() => Object.keys(tie(Bare)), '"FIRSTKEY" via package "Bare": to list keys, add KEYS()'],
    [() => (tie(Bare).a = 1), '"STORE" via package "Bare": to write, add STORE()'],
    [() => (tie(Fixed).value = 1), '"STORE" via package "Fixed": to set the value, add STORE()'],
    [() => (tie(Sized).length = 0), '"STORESIZE" via package "Sized": to resize, add STORESIZE()'],
  ]) {
    expect(use).toThrow(
      expect.objectContaining({ code: 'MISSING_HOOK', message: `Can't locate object method ${message}` }),
    );
  }
});
