import { inspect } from 'node:util';
import { TieDefaultHash, assign, clear, each, tie } from '@perltie/tie-default-hash';
import _ from 'lodash';
import { expect, test } from 'vitest';

const tree = () => tie(TieDefaultHash, tree);

test.each([
  () => [1, { n: 2 }],
  () => ({ list: [1] }),
  () => Object.freeze({ list: Object.freeze([1]) }),
  () => new Map([[1, { n: 2 }]]),
  () => new Set([1]),
  () => new Date(1999),
])('the default of %s reads as the value does, and adds no key', (make) => {
  const hash = tie(TieDefaultHash, make);
  expect([inspect(hash.a), JSON.stringify(hash.a), `${hash.a}`]).toEqual([
    inspect(make()),
    JSON.stringify(make()),
    `${make()}`,
  ]);
  expect([_.isEqual(hash.a, make()), _.cloneDeep(hash.a), Object.keys(hash)]).toEqual([true, make(), []]);
});

test('a change inside a frozen default, or one that a loop found, adds the key', () => {
  const frozen = tie(TieDefaultHash, () => Object.freeze({ list: [] }));
  const sets = tie(TieDefaultHash, () => new Set([[]]));
  frozen.a.list.push(1);
  for (const list of sets.a) list.push(1);
  sets.b.forEach((list) => list.push(2));
  expect([frozen, sets]).toEqual([{ a: { list: [1] } }, { a: new Set([[1]]), b: new Set([[2]]) }]);
});

test('the operations of a hash work on a default', () => {
  const root = tree();
  expect([inspect(root.none), [...each(root.none)]]).toEqual(['{}', []]);
  assign(root.a, { b: 1 });
  const counts = tie(TieDefaultHash, () => ({ n: 1 }));
  clear(counts.a);
  expect(JSON.stringify([root, counts])).toBe('[{"a":{"b":1}},{"a":{}}]');
});

test('a search of a default takes the original of an element', () => {
  const item = {};
  const hash = tie(TieDefaultHash, () => [item]);
  expect([hash.a.includes(item), hash.a.indexOf(hash.a[0])]).toEqual([true, 0]);
});

test('defining a property on a default makes it a key', () => {
  const hash = tie(TieDefaultHash, () => ({}));
  Object.defineProperty(hash.a, 'n', { value: 1, enumerable: true, writable: true, configurable: true });
  expect(Object.entries(hash)).toEqual([['a', { n: 1 }]]);
});
