// Tied variables in the hands of code that looks at descriptors, or behind the Proxy.
import assert from 'node:assert';
import { mock } from 'node:test';
import { inspect } from 'node:util';
import { TieStdArray } from '@perltie/tie-std-array';
import { TieStdHash, tie, tieHash, tied } from '@perltie/tie-std-hash';
import { TieStdScalar } from '@perltie/tie-std-scalar';
import { expect as jestExpect } from 'expect';
import _ from 'lodash';
import { observable, toJS } from 'mobx';
import sinon from 'sinon';
import { proxy, snapshot } from 'valtio/vanilla';
import { describe, expect, test } from 'vitest';
import { tracing } from './support/minimal-classes.js';

class OwnStore extends TieStdHash {
  STORE(key, value) {
    super.STORE(key, value);
  }
}

class Asking extends TieStdHash {
  static DATA_DESCRIPTORS = true;
  FETCH(key) {
    return super.FETCH(key);
  }
}

describe.each([TieStdHash, OwnStore, Asking])('%o', (Class) => {
  test('is copied by MobX', () => {
    expect(toJS(observable(tie(Class, { a: 1, b: { c: [2] } })))).toEqual({ a: 1, b: { c: [2] } });
  });

  test('has its nested writes seen by valtio', () => {
    const state = proxy(tie(Class, { user: { n: 1 } }));
    const before = snapshot(state);
    state.user.n++;
    expect([before, snapshot(state)]).toEqual([{ user: { n: 1 } }, { user: { n: 2 } }]);
  });

  test('can be stubbed by sinon and node:test, and restored', () => {
    const hash = tie(Class, { f: () => 'real', n: 1 });
    const stubs = [sinon.stub(hash, 'f').returns('stub'), sinon.stub(hash, 'n').value(5)];
    expect([hash.f(), hash.n]).toEqual(['stub', 5]);
    stubs.forEach((stub) => stub.restore());
    const mocked = mock.method(hash, 'f', () => 'mock');
    expect(hash.f()).toBe('mock');
    mocked.mock.restore();
    expect([hash.f(), hash.n]).toEqual(['real', 1]);
  });
});

test("listing keys calls no FETCH of a user's, unless the class asked", () => {
  const log = [];
  for (const variable of [
    tie(tracing(TieStdHash, ['FETCH'], log), { a: 1 }),
    tie(tracing(TieStdArray, ['FETCH'], log), [1]),
  ]) {
    expect(Object.keys(variable)).toHaveLength(1);
  }
  expect(log).toEqual([]);
  Object.keys(tie(tracing(Asking, ['FETCH'], log), { a: 1 }));
  expect(log).toEqual(['FETCH(a)']);
});

test('a Std array has data descriptors', () => {
  expect(Object.getOwnPropertyDescriptors(tie(TieStdArray, [1]))).toEqual(Object.getOwnPropertyDescriptors([1]));
});

test.each([
  ['a Std hash', () => tie(TieStdHash, { a: 'camel' }), { a: 'llama' }],
  ['a literal', () => tieHash({ FETCH: () => 'camel', KEYS: () => ['a'] }), { a: 'llama' }],
  ['an array', () => tie(TieStdArray, ['camel']), ['llama']],
  ['a scalar', () => tie(TieStdScalar, 'camel'), tie(TieStdScalar, 'llama')],
])('a failed assert shows the data of %s, and neither it nor console.dir shows internals', (_name, make, other) => {
  const { message } = _.attempt(assert.deepStrictEqual, make(), other);
  expect(message).toMatch(/camel[^]*llama/);
  expect(message + inspect(make(), { customInspect: false })).not.toMatch(/Symbol|Function|binding|storage|object:/i);
});

describe('scalars', () => {
  test('are deeply equal only if their values are', () => {
    const [one, two, same] = [1, 2, 1].map((value) => tie(TieStdScalar, value));
    assert.deepStrictEqual(one, same);
    assert.notDeepStrictEqual(one, two);
    for (const check of [expect, jestExpect]) {
      check(one).toStrictEqual(same);
      check(one).not.toEqual(two);
      check(one).not.toStrictEqual(two);
    }
    expect(_.isEqual(one, two)).toBe(false);
  });

  test.each([
    { valueOf: () => 5 },
    { toString: () => '5' },
    { [Symbol.toPrimitive]: (hint) => hint },
    new Date(5),
    [5],
    null,
    '5',
  ])('convert as %o does', (value) => {
    const conversions = (x) => [x + 1, x * 2, `${x}`, x < 6];
    const scalar = tie(TieStdScalar);
    tied(scalar).storage = value;
    expect(conversions(scalar)).toEqual(conversions(value));
  });
});
