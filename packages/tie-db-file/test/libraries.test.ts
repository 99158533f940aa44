import assert from 'node:assert';
import { types } from 'node:util';
import { deserialize, serialize } from 'node:v8';
import { local, tie, tied, toPlain, untie } from '@perltie/tie-db-file';
import { TieReadonly } from '@perltie/tie-readonly';
import { TieWatch } from '@perltie/tie-watch';
import { effect, reactive } from '@vue/reactivity';
import { produce } from 'immer';
import _ from 'lodash';
import onChange from 'on-change';
import sinon from 'sinon';
import { describe, expect, test } from 'vitest';
import { countWrites, failure, filled, newPath, onDisk, runSql, start } from './scratch.js';

const items = (...ids) => ids.map((id) => ({ id }));
const native = Array.prototype;

function caching(target, cache = new WeakMap()) {
  if (typeof target !== 'object' || !target) return target;
  if (!cache.has(target))
    cache.set(target, new Proxy(target, { get: (...args) => caching(Reflect.get(...args), cache) }));
  return cache.get(target);
}

const wrappers = {
  Vue: (db, hear) => _.tap(reactive(db), (state) => effect(() => hear(JSON.stringify(state.s)))),
  'on-change': (db, hear) => onChange(db, hear),
  TieWatch: (db, hear) => tie(TieWatch, db, hear),
  'a Proxy that caches': (db, hear) => (hear(), caching(db)),
};

// prettier-ignore
const programs = [
  ({ s }) => [s.numbers.push(5), s.list.push({ id: 4 }), s.list[3].id++],
  ({ s }) => [s.numbers.pop(), s.numbers.shift(), s.numbers.unshift(7, 8, 9), s.numbers.splice(1, 2, 0)],
  ({ s }) => { const [item] = s.list; s.list.reverse().sort((a, b) => (a.id % 2) - (b.id % 2)); item.done = true; },
  ({ s }) => { const [, item] = s.list; s.list = s.list.filter(({ id }) => id > 1); item.done = true; },
  ({ s }) => { const [, item] = s.list; s.list.splice(s.list.indexOf(item), 1); },
  ({ s }) => { const item = s.list.shift(); s.list.push(item); item.done = true; },
  ({ s }) => { const [, , item] = s.list; _.pullAt(s.list, 0); _.pull(s.numbers, 2, 4); item.done = true; },
  ({ s }) => [native.unshift.call(s.numbers, 7, 8), native.shift.call(s.numbers), native.pop.call(s.numbers)],
  (db) => { const { list } = db.s; db.s = { ...db.s, n: 1 }; list.pop(); },
  (db) => { for (const n of [1, 2]) (db.s.fresh ??= []).push(n); },
  (db) => { for (const n of [1, 2]) (db.fresh ??= []).push(n); db.s.n = 1; },
];

// This comes first, as Vue runs no more effects once an array method has thrown.
test("Vue's effects see a change", () => {
  const state = reactive(filled({ list: [] }).db);
  const lengths = [];
  effect(() => lengths.push(state.list.length));
  state.list.push(1, 2);
  state.list.shift();
  expect(lengths).toEqual([0, 2, 1]);
});

describe.each(Object.entries(wrappers))('under %s', (_name, wrap) => {
  const contents = () => ({ s: { numbers: [1, 2, 3, 4], list: items(1, 2, 3) } });

  test.each(programs)('%s', (program) => {
    const plain = contents();
    const { db, path } = filled(contents());
    const hear = sinon.fake();
    expect(program(wrap(db, hear))).toEqual(program(plain));
    expect([onDisk(path), hear.called]).toEqual([plain, true]);
  });

  test('lodash removes an element with one write', () => {
    const { db, path } = filled({ s: { list: items(1, 2, 3, 4, 5) } });
    const writes = countWrites(path);
    _.remove(wrap(db, () => {}).s.list, { id: 2 });
    expect([onDisk(path).s.list, writes()]).toEqual([items(1, 3, 4, 5), 1]);
  });

  test('an array method is all or nothing', () => {
    const { db, path } = filled(contents());
    expect(() => wrap(db, () => {}).s.numbers.unshift(0, NaN)).toThrow(failure('BAD_VALUE'));
    expect([toPlain(db), onDisk(path)]).toEqual([contents(), contents()]);
  });
});

test('a listener may write to the row in the middle of a native method', () => {
  const { db, path } = filled({ s: { list: [1, 2, 3, 4], steps: 0 } });
  _.pull(
    onChange(db.s.list, () => db.s.steps++),
    2,
  );
  expect(onDisk(path)).toEqual({ s: { list: [1, 3, 4], steps: 4 } });
});

test('a view of a reference is stored as it looks', () => {
  const { db, path } = filled({ ann: { name: 'Ann', secret: 1 } });
  db.shown = new Proxy(db.ann, { ownKeys: () => ['name'] });
  db.copy = tie(TieReadonly, db).ann;
  expect(onDisk(path)).toMatchObject({ shown: { name: 'Ann' }, copy: { name: 'Ann', secret: 1 } });
  expect(onDisk(path).shown).toEqual({ name: 'Ann' });
});

describe('a native array method that is borrowed', () => {
  test.each([
    (list) => _.pull(list, 1),
    (list) => _.pull(list, 49),
    (list) => _.pullAt(list, 0),
    (list) => _.remove(list, (n) => n === 20),
    (list) => native.splice.call(list, 3, 5, 'a'),
    (list) => native.splice.call(list, 47, 3, 'a'),
    (list) => native.splice.call(list, 3, 0, 'a', 'b', 'c'),
    (list) => native.unshift.call(list, 'a'),
    (list) => native.shift.call(list),
    (list) => 0 in list && native.shift.call(list),
    (list) => native.pop.call(list),
  ])('is one write: %s', (change) => {
    const plain = _.range(50);
    const { db, path } = filled({ list: plain });
    const writes = countWrites(path);
    expect(change(db.list)).toEqual(change(plain));
    expect([onDisk(path).list, writes()]).toEqual([plain, 1]);
  });

  test('changes nothing if it fails', () => {
    const { db, path } = filled({ list: [1, 2, 3, 4] });
    const { list } = db;
    expect(() => native.splice.call(list, 0, 2, NaN)).toThrow(failure('BAD_VALUE'));
    expect([list, onDisk(path).list]).toEqual([
      [1, 2, 3, 4],
      [1, 2, 3, 4],
    ]);
    runSql(path, `UPDATE hash SET value = '[5]'`);
    expect(() => _.pull(list, 2)).toThrow(failure('CONFLICT'));
    expect([list, onDisk(path).list]).toEqual([[5], [5]]);
  });

  test('needs no call stack', async () => {
    const program = `
      const db = Object.assign(tie(TieDbFile, path), { list: [1, 2, 3, 4] });
      Object.freeze(Error);
      Array.prototype.splice.call(db.list, 1, 1);
      say(db.list);`;
    expect(await start(newPath(), program).said).toEqual([[1, 3, 4]]);
  });

  test.each([
    (list) =>
      list
        .slice()
        .reverse()
        .forEach((n, index) => (list[index] = n)),
    (list) => list.forEach((n, index) => index && (list[index - 1] = n)),
    (list) => (list[0] = list.map((n) => n)[2]),
  ])('is not confused with %s', (change) => {
    const plain = [1, 2, 3];
    const { db, path } = filled({ list: plain });
    [db.list, plain].forEach(change);
    expect(onDisk(path).list).toEqual(plain);
  });

  test('lends its steps to no hole, even in code that takes the very same ones', () => {
    const { db, path } = filled({ list: [1, 2] });
    const { list } = db;
    const last = list.length - 1;
    if (list[last]) delete list[last];
    expect(() => untie(db)).toThrow(failure('BAD_VALUE', 'a hole'));
    expect([list, onDisk(path).list]).toEqual([
      [1, 2],
      [1, 2],
    ]);
  });
});

describe('a value that is replaced for a while', () => {
  test("comes back from sinon's stubs", () => {
    const { db, path } = filled({ a: 1, b: { n: 1, tags: [] } });
    const { tags } = db.b;
    const sandbox = sinon.createSandbox();
    sandbox.stub(db, 'a').value(5).value(6);
    sandbox.stub(db.b, 'tags').value(['x']);
    sandbox.stub(db, 'b').value({ n: 2 });
    const inner = sinon.stub(db, 'a').value(7);
    expect(onDisk(path)).toEqual({ a: 7, b: { n: 2 } });
    inner.restore();
    expect(db.a++).toBe(6);
    sandbox.restore();
    sinon.stub(db, 'a').restore();
    tags.push('y');
    expect(onDisk(path)).toEqual({ a: 1, b: { n: 1, tags: ['y'] } });
  });

  test('but no other accessor is taken', () => {
    const { db } = filled({ a: 1, b: 2 });
    for (const descriptor of [{ get: () => 3 }, Object.getOwnPropertyDescriptor(db, 'b')]) {
      expect(() => Object.defineProperty(db, 'a', descriptor)).toThrow(TypeError);
    }
  });

  test('comes back from local', () => {
    const { db, path } = filled({ a: { n: 1 }, b: 2 });
    const { a } = db;
    for (const begin of [() => local(db, 'a', { n: 5 }), () => local(db, 'c', 1), () => local(db)]) {
      const scope = begin();
      expect(onDisk(path)).not.toEqual({ a: { n: 1 }, b: 2 });
      scope.restore();
      expect(onDisk(path)).toEqual({ a: { n: 1 }, b: 2 });
    }
    a.n++;
    expect(onDisk(path).a).toEqual({ n: 2 });
  });
});

describe('toPlain', () => {
  const hasProxy = (value) => types.isProxy(value) || (_.isObject(value) && Object.values(value).some(hasProxy));

  test('copies the hash, a reference, or a value with references inside', () => {
    const contents = JSON.parse('{"__proto__":{"n":-0},"ann":{"tags":[{"id":1}]},"n":1}');
    const { db } = filled({});
    for (const key of Object.keys(contents)) db[key] = contents[key];
    const copies = [db, db.ann.tags, { ...db }, [reactive(db).ann], db.n, db.none].map((each) => toPlain(each));
    assert.deepStrictEqual(structuredClone(copies), [
      contents,
      contents.ann.tags,
      contents,
      [contents.ann],
      1,
      undefined,
    ]);
    expect(hasProxy(copies)).toBe(false);
    copies[1][0].id = 2;
    expect(db.ann.tags).toEqual(items(1));
  });

  test('suits immer, and includes what get-or-create has yet to save', () => {
    const { db, path } = filled({ ann: {} });
    (db.ann.tags ??= []).push('a');
    db.ann = produce(toPlain(db.ann), (draft) => void draft.tags.push('b'));
    db.ann.tags.push('c');
    expect(onDisk(path)).toEqual({ ann: { tags: ['a', 'b', 'c'] } });
  });

  test("gives a codec's dates, maps and cycles in a form that can be changed", () => {
    const value = { when: new Date(5), by: new Map([[1, { n: 1 }]]), bytes: Buffer.from('x') };
    value.self = value;
    const { db } = filled({ a: value }, { codec: { encode: serialize, decode: deserialize } });
    const copy = toPlain(db.a);
    assert.deepStrictEqual(copy, value);
    copy.when.setTime(6);
    copy.by.get(1).n = copy.bytes[0] = 0;
    assert.deepStrictEqual(toPlain(db).a, value);
  });

  test('works on what has been removed, and after untie', () => {
    const { db } = filled({ list: items(1, 2) });
    const [{ list }, job] = [db, tied(db).transaction(() => db.list.shift())];
    job.next = list[0];
    untie(db);
    expect(structuredClone(toPlain([job, list]))).toEqual([{ id: 1, next: { id: 2 } }, items(2)]);
  });
});
