import assert from 'node:assert';
import { types } from 'node:util';
import { TieDbFile, clear, remove, tie, tied, toPlain, untie } from '@perltie/tie-db-file';
import fc from 'fast-check';
import _ from 'lodash';
import { test } from 'vitest';
import { runs } from '../../../test/support/runs.js';
import { newPath, open } from './scratch.js';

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
    if (name(i) !== name(j) && name(j) in h) h[name(i)] = toPlain(h[name(j)]);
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
  pullAt: (a, i, j) =>
    _.pullAt(
      a,
      [i, j].filter((n) => n < a.length),
    )[0],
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

// These rebuild a value around the parts of the old one, or work on what get-or-create returns. `c` is in the file.
const idioms = {
  filter(c, key, i) {
    if (Array.isArray(c[key])) c[key] = c[key].filter((_, index) => index !== i);
  },
  concat(c, key, _i, fresh) {
    if (Array.isArray(c[key])) c[key] = [fresh(), ...c[key]].toSorted(byText);
  },
  spread(c, key, i) {
    if (_.isPlainObject(c[key])) c[key] = { ...c[key], [name(i)]: i };
  },
  wrap: (c, key) => void (key in c && (c[key] = { a: c[key] })),
  unwrap: (c, key, i) =>
    void (isObject(c[key]) && _.size(c[key]) && (c[key] = Object.values(c[key]).at(i % 2 ? 0 : -1))),
  append: (c, key, _i, fresh) => void (c[key] ??= []).push?.(fresh()),
  count(c, key, i) {
    const counts = c[key] || (c[key] = { z: 0 });
    if (_.isPlainObject(counts)) counts[name(i)] = counts.z = (counts.z ?? 0) + 1;
  },
  createDeep(c, key, i, fresh) {
    const made = key in c ? c[key] : (c[key] = fresh());
    if (_.isPlainObject(made)) (made[name(i)] ??= []).unshift?.(fresh());
    if (Array.isArray(made)) made.reverse();
  },
  pushAndRemove(c, key, i, fresh) {
    if (!Array.isArray(c[key])) return;
    const added = [{ a: fresh() }, { a: fresh() }, { a: i }];
    c[key].push(...added);
    c[key].splice(c[key].indexOf(added[i % 3]), 1);
  },
};

const keyIn = (container, n) => (Array.isArray(container) ? n % (container.length + 1) : name(n));
const takeOut = (from, key) => (Array.isArray(from) ? from.splice(key, 1) : delete from[key]);

function putIn(to, n, value) {
  if (Array.isArray(to)) to.splice(n, 0, value);
  else to[name(n)] = value;
}

// These take a value from one container in the file to another.
const transfers = {
  removeFirst(from, key, to, n) {
    const value = from[key];
    takeOut(from, key);
    putIn(to, n, value);
  },
  putFirst(from, key, to, n) {
    putIn(to, n, from[key]);
    takeOut(from, key);
  },
  intoNewList(from, key, to, n) {
    const value = from[key];
    takeOut(from, key);
    const other = keyIn(to, n);
    (to[other] ??= []).push?.(value);
    // Until the list is used the value has no place, and a rollback would leave it as it is.
    assert.notEqual(to[other], undefined);
  },
  exchange(from, key, to, n) {
    const other = keyIn(to, n);
    if (other in to) [from[key], to[other]] = [to[other], from[key]];
  },
};

const leaf = fc.oneof(fc.nat(9), fc.constantFrom('x', null));
const record = fc.record({ a: leaf, b: fc.array(fc.record({ c: leaf }), { maxLength: 3 }), c: fc.record({ a: leaf }) });
const value = fc.oneof(leaf, record, fc.array(fc.oneof(leaf, record), { maxLength: 5 }));
const kind = fc.constantFrom('act', 'act', 'act', 'idiom', 'idiom', 'transfer', 'putBack');
const [target, index] = [fc.nat(999), fc.nat(6)];
const step = fc.record({ kind, target, other: target, action: fc.nat(9999), i: index, j: index, value });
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
  // Values that were in two places for a moment, and so may have two references.
  const doubled = new Set();
  const model = { a: [{ a: 3 }, { a: 1 }, 0, [2], { a: 2 }], b: { a: { a: 1 }, b: [{ c: 1 }, { c: 0 }] } };
  const keepAll = () => (kept = Object.keys(model).flatMap((key) => pairsIn(db[key], model[key])));
  const sameText = (real, plain) => assert.equal(JSON.stringify(real), JSON.stringify(plain));

  function compare() {
    assert.deepStrictEqual(Object.keys(db), Object.keys(model).sort());
    for (const [real, plain] of kept) sameText(real, plain);
    // A reference to a value that is still in the model is the one that a fresh read gives.
    const current = new Map(Object.keys(model).flatMap((key) => pairsIn(db[key], model[key]).map((p) => p.reverse())));
    for (const [real, plain] of kept)
      assert.ok(doubled.has(plain) || (current.get(plain) ?? real) === real, 'identity');
    for (const key in model) sameText(db[key], model[key]);
  }

  function reopen() {
    untie(db);
    db = tie(TieDbFile, path, options);
    keepAll();
  }

  function transact({ inside, fails }) {
    const before = new Map(containersIn(model).map((container) => [container, _.clone(container)]));
    const older = kept.length;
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
      // What get-or-create had yet to save is saved anew, so references that the transaction took to it are gone.
      const isGone = (real, index) => index >= older && _.isError(_.attempt(Object.keys, real));
      kept = kept.filter(([real, plain], index) => before.has(plain) && !isGone(real, index));
    }
  }

  const pick = (n, pairs) => (n % 6 && pairs.length ? pairs[n % pairs.length] : [db, model]);
  const pickInFile = (n, inFile = new Set(containersIn(model))) =>
    pick(
      n,
      kept.filter(([, plain]) => inFile.has(plain)),
    );
  const oneOf = (choices, n) => Object.values(choices)[n % _.size(choices)];

  function idiom({ target, action, i, j, value }) {
    for (const each of pickInFile(target)) oneOf(idioms, action)(each, keyIn(each, j), i, () => clone(value));
  }

  // No step leaves one value in two places of the file, which a plain object would share and the database would not.
  function transfer({ target, other, action, i, j }) {
    const [from, to] = [pickInFile(target), pickInFile(other)];
    const key = keyIn(from[1], i);
    const isNested =
      containersIn(from[1][key]).includes(to[1]) || containersIn(to[1][keyIn(to[1], j)]).includes(from[1]);
    if (from[1] === to[1] || !(key in from[1]) || isNested) return;
    const chosen = oneOf(transfers, action);
    if (chosen === transfers.putFirst || chosen === transfers.exchange) {
      for (const each of containersIn([from[1][key], to[1][keyIn(to[1], j)]])) doubled.add(each);
    }
    for (const side of [0, 1]) chosen(from[side], key, to[side], j);
  }

  function putBack({ target, other, j }) {
    const taken = [...containersIn(model), ...doubled];
    const isApart = (parts) => _.uniq(parts).length === parts.length && !_.intersection(parts, taken).length;
    const [value, to] = [
      pick(
        target,
        kept.filter(([, plain]) => isApart(containersIn(plain))),
      ),
      pickInFile(other),
    ];
    if (value[1] !== model) for (const side of [0, 1]) putIn(to[side], j, value[side]);
  }

  function act({ target, action, i, j, value }) {
    const [real, plain] = pick(target, kept);
    const chosen = oneOf(plain === model ? onHash : Array.isArray(plain) ? onArray : onObject, action);
    const [got, expected] = [real, plain].map((each) => chosen(each, i, j, () => clone(value)));
    sameText(got, expected);
    // The program's own objects, inside a value that has no place, are copied when that value gets one.
    if (types.isProxy(got)) kept.push([got, expected]);
  }

  function run(command) {
    if (command === 'reopen') reopen();
    else if (command.inside) transact(command);
    else ({ act, idiom, transfer, putBack })[command.kind](command);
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
  ['JSON', undefined, 300],
  ['a codec', { codec: { encode: (data) => Buffer.from(JSON.stringify(data)), decode: JSON.parse } }, 100],
])('with %s, any edits through kept references give what they give on a plain object', (_name, options, count) => {
  const path = newPath();
  fc.assert(
    fc.property(program, (commands) => check(path, options, commands)),
    // Shrinking a long program could go on for many minutes.
    { numRuns: runs(count), interruptAfterTimeLimit: runs(90_000) },
  );
});

test('once it has been changed, what get-or-create returned can be mixed freely with references', () => {
  const db = open(':memory:');
  const edit = fc.record({ isOwn: fc.boolean(), action: fc.nat(999), i: index, j: index, value: leaf });
  const mixed = steps(fc.oneof(edit, edit, edit, transaction(edit)), 25);
  fc.assert(
    // A large one is compared key by key, and not as a whole.
    fc.property(fc.boolean(), fc.constantFrom(0, 100), mixed, (isArray, size, commands) => {
      const make = () => (isArray ? _.range(size) : _.keyBy(_.range(size)));
      const actions = Object.values(isArray ? onArray : _.omit(onObject, 'values'));
      let model = make();
      clear(db);
      const own = (db.a ??= make());
      for (const each of [own, model]) each[size] = 1;
      assert.equal(db.a[size], 1);

      function run({ isOwn, action, i, j, value, inside, fails }) {
        if (inside) return size ? inside.forEach(run) : transact(inside, fails);
        const apply = (each) => JSON.stringify(actions[action % actions.length](each, i, j, () => value));
        assert.equal(apply(isOwn ? own : db.a), apply(model));
      }

      function transact(inside, fails) {
        const before = clone(model);
        const stop = new Error('roll back');
        const error = _.attempt(() => tied(db).transaction(() => (inside.forEach(run), fails && assert.fail(stop))));
        assert.equal(error, fails && stop);
        if (fails) model = before;
      }

      commands.forEach(run);
      assert.deepStrictEqual([toPlain(db.a), own], [model, model]);
    }),
    { numRuns: runs(300) },
  );
});
