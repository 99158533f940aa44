import { TieDeep, tie } from '@perltie/tie-deep';
import { TieHash } from '@perltie/tie-hash';
import fc from 'fast-check';
import _ from 'lodash';

/** A view whose class has the given hooks. */
export const deep = (data, hooks = {}) => {
  class Subclass extends TieDeep {}
  Object.assign(Subclass.prototype, hooks);
  return tie(Subclass, data);
};

/** A view that notes what CHECK and CHANGED are given. */
export function logged(data) {
  const [checked, changed] = [[], []];
  const view = deep(data, { CHECK: (change) => checked.push(change), CHANGED: (change) => changed.push(change) });
  return { data, view, checked, changed };
}

/** JSON text in a Map, which gives a new value at each read. */
export class Texts extends TieHash {
  stores = 0;
  constructor(texts = new Map()) {
    super();
    this.texts = texts;
  }
  FETCH(key) {
    return this.texts.has(key) ? JSON.parse(this.texts.get(key)) : undefined;
  }
  STORE(key, value) {
    const text = JSON.stringify(value);
    if (text.includes('too much')) throw new RangeError('the store is full');
    this.stores++;
    this.texts.set(key, text);
  }
  EXISTS = (key) => this.texts.has(key);
  DELETE = (key) => this.texts.delete(key);
  KEYS = () => this.texts.keys();
}

const { json } = fc.letrec((self) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    fc.nat(3),
    fc.array(self('json'), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom('a', 'b', '~/'), self('json'), { noNullPrototype: true }),
  ),
}));

const membersOf = (holder) => (_.isMap(holder) || _.isSet(holder) ? [...holder.values()] : Object.values(holder));
const contains = (value, part) =>
  _.isObject(value) && (value === part || membersOf(value).some((v) => contains(v, part)));
const keyIn = (holder, n) => (Array.isArray(holder) ? n % (holder.length + 1) : ['a', 'b', 'c', '~/'][n % 4]);

function put(holder, n, value) {
  if (contains(value, holder)) return;
  if (holder instanceof Map) holder.set(keyIn(holder, n), value);
  else if (holder instanceof Set) holder.add(value);
  else holder[keyIn(holder, n)] = value;
}

function drop(holder, n) {
  if (holder instanceof Map) holder.delete(keyIn(holder, n));
  else if (holder instanceof Set) holder.delete([...holder][n % holder.size]);
  else if (Array.isArray(holder)) holder.splice(n % (holder.length + 1), 1);
  else delete holder[keyIn(holder, n)];
}

const onArray =
  (change) =>
  (holder, ...rest) =>
    Array.isArray(holder) && change(holder, ...rest);

/** Each is one write. They take a holder, a number, a new value, and another part. */
const JSON_WRITES = [
  put,
  put,
  drop,
  (holder, n, _value, other) => put(holder, n, other),
  (holder, n, value, other) => put(holder, n, [other, value, other]),
  onArray((list, _n, value) => list.push(value)),
  onArray((list, _n, value, other) => contains(other, list) || list.unshift(other, value)),
  onArray((list) => list.shift()),
  onArray((list) => list.pop()),
  onArray((list) => list.reverse()),
  onArray((list) => list.sort((a, b) => JSON.stringify(b).length - JSON.stringify(a).length)),
  onArray((list, n, value) => list.splice(n % 4, n % 3, value)),
  onArray((list, n, value) => list.fill(value, n % 3)),
  onArray((list, n) => list.copyWithin(n % 2, n % 3)),
  onArray((list, n) => (list.length = Math.min(list.length, n % 4))),
  onArray((list, n) => _.pullAt(list, n % 3)),
];

const OTHER_WRITES = [
  (holder, n, value) =>
    put(
      holder,
      n,
      new Map([
        ['a', value],
        ['b', 1],
        ['c', 2],
      ]),
    ),
  (holder, n, value) => put(holder, n, new Set([1, value, 2])),
  (holder) => holder.clear?.(),
  onArray((list, n) => delete list[n % 3]),
  onArray((list, n, value) => (list[list.length + (n % 3)] = value)),
];

/**
 * Random data, and a function that plays random writes on a view of it, calling `around` with each. Parts are held from
 * write to write, so they are used after they have moved or left, and many come to be in several places.
 */
export function programs({ onlyJson = false } = {}) {
  const writes = onlyJson ? JSON_WRITES : [...JSON_WRITES, ...OTHER_WRITES];
  const step = fc.tuple(fc.nat(writes.length - 1), fc.nat(40), fc.nat(40), fc.nat(11), json);
  return fc.tuple(json, fc.array(step, { maxLength: 25, size: 'max' })).map(([initial, steps]) => ({
    initial,
    steps,
    data() {
      const shared = structuredClone(initial);
      return { a: shared, b: [], c: [1, { shared }, 2] };
    },
    play(view, around = (write) => write()) {
      const held = [view];
      for (const [which, one, another, n, value] of steps) {
        const holder = held[one % held.length];
        for (const part of membersOf(holder)) if (_.isObject(part) && !held.includes(part)) held.push(part);
        around(() => writes[which](holder, n, structuredClone(value), held[another % held.length]), n, held);
      }
    },
  }));
}
