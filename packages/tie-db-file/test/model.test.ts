import assert from 'node:assert';
import { TieDbFile, clear, remove, tie, tied, untie } from '@perltie/tie-db-file';
import fc from 'fast-check';
import _ from 'lodash';
import { test } from 'vitest';
import { runs } from '../../../test/support/runs.js';
import { newPath } from './scratch.js';

const isObject = (value) => typeof value === 'object' && value !== null;
const clone = (value) => JSON.parse(JSON.stringify(value));
const byText = (a, b) => JSON.stringify(a).localeCompare(JSON.stringify(b));
const name = (n) => 'abc'[n % 3];
const within = (array, n) => n % (array.length || 1);
const native = Array.prototype;

function swap(container, i, j) {
  if (i in container && j in container) [container[i], container[j]] = [container[j], container[i]];
}

// Each step runs on the database and on the model. An object that it returns is kept, for later steps to use.
const onHash = {
  get: (h, i) => h[name(i)],
  set: (h, i, _j, fresh) => void (h[name(i)] = fresh()),
  delete: (h, i) => void delete h[name(i)],
  copy(h, i, j) {
    if (name(i) !== name(j) && name(j) in h) h[name(i)] = tied(h) ? h[name(j)] : clone(h[name(j)]);
  },
  storeBack: (h, i) => void (name(i) in h && Object.assign(h, { [name(i)]: h[name(i)] })),
  remove(h, i) {
    const value = h[name(i)];
    if (tied(h)) return remove(h, name(i));
    delete h[name(i)];
    return value;
  },
  clear: (h, i) => void (i || (tied(h) ? clear(h) : Object.keys(h).forEach((key) => delete h[key]))),
};

const onObject = {
  ..._.pick(onHash, 'get', 'set', 'delete', 'storeBack'),
  values: (o, i) => Object.values(o)[i % 3],
  swap: (o, i, j) => swap(o, name(i), name(j)),
  merge: (o, i, _j, fresh) => void Object.assign(o, { [name(i)]: fresh(), z: i }),
};

const onArray = {
  get: (a, i) => a[within(a, i)],
  last: (a) => a.at(-1),
  set: (a, i, _j, fresh) => void (a[i % (a.length + 1)] = fresh()),
  swap: (a, i, j) => swap(a, within(a, i), within(a, j)),
  truncate: (a, i) => void (a.length -= Math.min(i % 3, a.length)),
  rotate: (a) => a.length && a.push(a.shift()),
  move: (a, i, j) => a.splice(j, 0, ...a.splice(i, 1)).length,
  pullAt: (a, i, j) => _.pullAt(a, [i, j].filter((n) => n < a.length))[0],
  pull: (a) => _.remove(a, (value) => !isObject(value)).length,
  insertionSort(a) {
    for (let i = 1; i < a.length; i++) {
      const value = a[i];
      let j = i;
      for (; j > 0 && byText(a[j - 1], value) > 0; j--) a[j] = a[j - 1];
      a[j] = value;
    }
  },
};
for (const [method, argsFor] of Object.entries({
  push: (i, _j, fresh) => _.times(i % 4, fresh),
  unshift: (i, _j, fresh) => _.times(i % 4, fresh),
  pop: () => [],
  shift: () => [],
  splice: (i, j, fresh) => [i - 3, j % 3, ..._.times((i + j) % 5, fresh)],
  sort: () => [byText],
  reverse: () => [],
})) {
  const kept = (result) => (method === 'splice' ? result[0] : result);
  onArray[method] = (a, ...rest) => kept(a[method](...argsFor(...rest)));
  onArray[`${method}.call`] = (a, ...rest) => kept(native[method].apply(a, argsFor(...rest)));
}

const leaf = fc.oneof(fc.nat(9), fc.constantFrom('x', null));
const record = fc.record({ a: leaf, b: fc.array(fc.record({ c: leaf }), { maxLength: 3 }), c: fc.record({ a: leaf }) });
const value = fc.oneof(leaf, record, fc.array(fc.oneof(leaf, record), { maxLength: 5 }));
const step = fc.record({ target: fc.nat(999), action: fc.nat(9999), i: fc.nat(6), j: fc.nat(6), value });
const steps = (item, maxLength) => fc.array(item, { maxLength, size: 'max' });
const transaction = (item) => fc.record({ inside: steps(item, 8), fails: fc.boolean() });
const program = steps(
  fc.oneof(
    { weight: 30, arbitrary: step },
    { weight: 4, arbitrary: transaction(fc.oneof(step, step, step, transaction(step))) },
    { weight: 1, arbitrary: fc.constant('reopen') },
  ),
  40,
);

const containersIn = (value) => (isObject(value) ? [value, ...Object.values(value).flatMap(containersIn)] : []);
const pairsIn = (real, model) =>
  isObject(model) ? [[real, model], ...Object.keys(model).flatMap((key) => pairsIn(real[key], model[key]))] : [];

function check(path, options, commands) {
  let db = tie(TieDbFile, path, options);
  let kept = [];
  const model = { a: [{ a: 3 }, { a: 1 }, 0, [2], { a: 2 }], b: { a: { a: 1 }, b: [{ c: 1 }, { c: 0 }] } };
  const keepAll = () => (kept = Object.keys(model).flatMap((key) => pairsIn(db[key], model[key])));
  const sameText = (real, plain) => assert.equal(JSON.stringify(real), JSON.stringify(plain));

  function compare() {
    assert.deepStrictEqual(Object.keys(db), Object.keys(model).sort());
    for (const [real, plain] of kept) sameText(real, plain);
    // A reference to a value that is still in the model is the one that a fresh read gives.
    const current = new Map(Object.keys(model).flatMap((key) => pairsIn(db[key], model[key]).map((p) => p.reverse())));
    for (const [real, plain] of kept) assert.ok(!current.has(plain) || current.get(plain) === real);
    for (const key in model) sameText(db[key], model[key]);
  }

  function reopen() {
    untie(db);
    db = tie(TieDbFile, path, options);
    keepAll();
  }

  function transact({ inside, fails }) {
    const before = new Map(containersIn(model).map((container) => [container, _.clone(container)]));
    const stop = new Error('roll back');
    try {
      tied(db).transaction(() => {
        inside.forEach(run);
        if (fails) throw stop;
      });
    } catch (error) {
      if (error !== stop) throw error;
      for (const [container, contents] of before) {
        for (const key of Object.keys(container)) delete container[key];
        if (Array.isArray(container)) container.length = 0;
        Object.assign(container, contents);
      }
      kept = kept.filter(([, plain]) => before.has(plain));
    }
  }

  function act({ target, action, i, j, value }) {
    const [real, plain] = target % 6 && kept.length ? kept[target % kept.length] : [db, model];
    const actions = Object.values(plain === model ? onHash : Array.isArray(plain) ? onArray : onObject);
    const chosen = actions[action % actions.length];
    const [got, expected] = [real, plain].map((each) => chosen(each, i, j, () => clone(value)));
    sameText(got, expected);
    if (isObject(expected)) kept.push([got, expected]);
  }

  function run(command) {
    if (command === 'reopen') reopen();
    else if (command.inside) transact(command);
    else act(command);
    // Looking must not be what makes it right, so some steps follow each other unobserved.
    if (!command.i) compare();
  }

  try {
    clear(db);
    Object.assign(db, model);
    keepAll();
    [...commands, { inside: [] }, 'reopen'].forEach(run);
  } finally {
    untie(db);
  }
}

test.each([
  ['JSON', undefined, 200],
  ['a codec', { codec: { encode: (data) => Buffer.from(JSON.stringify(data)), decode: JSON.parse } }, 50],
])('with %s, any edits through kept references give what they give on a plain object', (_name, options, count) => {
  const path = newPath();
  fc.assert(
    fc.property(program, (commands) => check(path, options, commands)),
    { numRuns: runs(count) },
  );
});
