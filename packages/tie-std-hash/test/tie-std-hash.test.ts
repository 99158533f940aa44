import { TieStdHash, each, scalar, tie, tieHash, tied } from '@perltie/tie-std-hash';
import { expect, test } from 'vitest';
import { hashSuite } from '../../../test/support/hash-suite.js';
import { tracing } from '../../../test/support/minimal-classes.js';

hashSuite('TieStdHash', () => tie(TieStdHash));

const letters = () => tie(TieStdHash, { a: 1, b: 2, c: 3 });

test('copies its initial contents, from an object or pairs', () => {
  const contents = JSON.parse('{"a":1,"__proto__":2}');
  const hash = tie(TieStdHash, contents);
  hash.b = 3;
  expect([...tied(hash).storage]).toEqual([
    ['a', 1],
    ['__proto__', 2],
    ['b', 3],
  ]);
  expect(contents).not.toHaveProperty('b');
  expect(scalar(tie(TieStdHash, new Map([['x', 1]])))).toBe(1);
});

test("initial contents go through a subclass's STORE, once, after its fields exist", () => {
  class Folded extends TieStdHash {
    #stores = 0;
    STORE(key, value) {
      super.STORE(key.toLowerCase(), value + ++this.#stores);
    }
  }
  const hash = tie(Folded, { A: 10, B: 20 });
  expect(hash).toEqual({ a: 11, b: 22 });
  expect(tieHash(tied(hash))).toEqual({ a: 11, b: 22 });
});

test('walks nest and survive deletion also through overridden hooks, which listing never skips', () => {
  const log = [];
  const hash = tie(tracing(TieStdHash, ['NEXTKEY'], log), { a: 1, b: 2, c: 3 });
  expect(Object.keys(hash)).toHaveLength(log.length);
  const left = [];
  for (const [key] of each(hash)) left.push(delete hash[key] && Object.keys(hash).join(''));
  expect(left).toEqual(['bc', 'c', '']);
});

test('a walk by hand survives deletion and inner walks', () => {
  const hash = letters();
  const object = tied(hash);
  const left = [];
  for (let key = object.FIRSTKEY(); key !== undefined; key = object.NEXTKEY(key)) {
    delete hash[key];
    left.push([Object.keys(hash).length, [...each(hash)].length]);
  }
  expect(left).toEqual([
    [2, 2],
    [1, 1],
    [0, 0],
  ]);
});

test('a walk survives deleting its key and giving up inner walks', () => {
  const hash = tie(
    TieStdHash,
    Array.from({ length: 100 }, (_, i) => [`k${i}`, i]),
  );
  const seen = [];
  for (const [key, value] of each(hash)) {
    seen.push(value);
    delete hash[key];
    each(hash).next();
  }
  expect(seen).toEqual([...Array(100).keys()]);
});

test('a walk skips keys deleted ahead of it, and ends although keys are added', () => {
  const hash = letters();
  const seen = [];
  for (const [key] of each(hash)) {
    seen.push(key);
    delete hash.b;
    hash[key + key] = 0;
  }
  expect(seen).toEqual(['a', 'c']);
});

test('many walks can be interleaved', () => {
  const hash = letters();
  const walks = Array.from({ length: 100 }, () => each(hash));
  for (const key of ['a', 'b', 'c', undefined]) {
    expect(new Set(walks.map((walk) => walk.next().value?.[0]))).toEqual(new Set([key]));
  }
});

test('NEXTKEY starts from any key, and from a renamed one as in Perl', () => {
  expect(tied(letters()).NEXTKEY('b')).toBe('c');
  expect(tied(letters()).NEXTKEY('nothing')).toBeUndefined();
  class Loud extends TieStdHash {
    EXISTS = (key) => super.EXISTS(key.toLowerCase());
    FIRSTKEY = () => super.FIRSTKEY()?.toUpperCase();
    NEXTKEY = (last) => super.NEXTKEY(last)?.toUpperCase();
  }
  expect(Object.keys(tie(Loud, { a: 1, b: 2, c: 3 }))).toEqual(['A', 'B', 'C']);
});
