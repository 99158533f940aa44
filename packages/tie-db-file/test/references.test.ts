import assert from 'node:assert';
import { inspect } from 'node:util';
import { each, remove, tied, untie } from '@perltie/tie-db-file';
import Database from 'better-sqlite3';
import _ from 'lodash';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { countWrites, failure, filled, newPath, onDisk, open, runSql, start } from './scratch.js';

const items = (...ids) => ids.map((id) => ({ id }));

describe('assigning copies', () => {
  test('so two places never share a value', () => {
    const shared = { n: 0 };
    const { db, path } = filled({ a: { x: shared, y: shared, list: [] } });
    db.b = db.a.x;
    db.a.z = db.a.x;
    db.a.list.push(db.a.x, shared);
    db.a.list.push(db.a.list[0]);
    shared.n = 9;
    db.a.x.n = 1;
    db.a.z.n = 2;
    db.a.list[0].n = 3;
    const list = [{ n: 3 }, { n: 0 }, { n: 0 }];
    const expected = { a: { x: { n: 1 }, y: { n: 0 }, list, z: { n: 2 } }, b: { n: 0 } };
    expect({ ...db }).toEqual(expected);
    expect(onDisk(path)).toEqual(expected);
  });

  test('even a value into itself, and with fill and copyWithin', () => {
    const { db, path } = filled({ a: { n: 1 }, list: items(1, 2, 3), other: items(1, 2, 3) });
    db.a.self = db.a;
    const second = db.list[1];
    db.list.fill(second);
    second.id = 5;
    db.other.copyWithin(0, 2)[0].id = 7;
    expect(onDisk(path)).toEqual({ a: { n: 1, self: { n: 1 } }, list: items(2, 5, 2), other: items(7, 2, 3) });
  });

  test('and a copy that differs stays one when the original goes', () => {
    const { db, path } = filled({ a: { current: { n: 1 } } });
    db.a.backup = db.a.current;
    const old = db.a.current;
    old.n = 5;
    db.a.current = { n: 2 };
    old.n = 9;
    expect(onDisk(path)).toEqual({ a: { current: { n: 2 }, backup: { n: 1 } } });
  });

  test('so two keys can be swapped', () => {
    const { db, path } = filled({ a: { n: 1 }, b: { n: 2 } });
    [db.a, db.b] = [db.b, db.a];
    expect(onDisk(path)).toEqual({ a: { n: 2 }, b: { n: 1 } });
  });
});

describe('a reference', () => {
  test('saves writes however it was come by', () => {
    const { db, path } = filled({ a: { list: items(0) } });
    for (const reach of [
      () => Object.getOwnPropertyDescriptor(db.a.list, 0).value,
      () => Object.values(db)[0].list.find(Boolean),
      () => [...each(db)][0][1].list.toSorted()[0],
      () => ({ ...db.a }).list.concat()[0],
      () => new Proxy(db.a.list, {}).reverse()[0],
    ]) {
      reach().id++;
    }
    Object.defineProperty(db.a, 'b', { value: 1 });
    _.set(db, 'a.c[0].d', 2);
    expect(onDisk(path)).toEqual({ a: { list: items(5), b: 1, c: [{ d: 2 }] } });
  });

  test('looks plain, and keeps its identity', () => {
    const plain = { list: items(1, 2), name: 'x' };
    const { db } = filled({ a: plain });
    assert.deepStrictEqual(db.a, plain);
    expect(inspect(db.a)).toBe(inspect(plain));
    expect([Array.isArray(db.a.list), db.a === db.a, db.a.list.indexOf(db.a.list[1])]).toEqual([true, true, 1]);
  });

  test('treats __proto__ as an ordinary key', () => {
    const { db, path } = filled({ a: JSON.parse('{"__proto__":{"n":1}}'), b: {} });
    db.a.__proto__.n++;
    db.b.__proto__ = { n: 3 };
    db.b.inner = db.a;
    expect(JSON.stringify(onDisk(path))).toBe(
      '{"a":{"__proto__":{"n":2}},"b":{"__proto__":{"n":3},"inner":{"__proto__":{"n":2}}}}',
    );
    expect([db.b.n, {}.n]).toEqual([undefined, undefined]);
  });

  test('cannot be frozen, and leaves an heir its own writes', () => {
    const { db, path } = filled({ a: { n: 1 } });
    expect(() => Object.freeze(db.a)).toThrow(TypeError);
    expect(() => Object.defineProperty(db.a, 'n', { get: () => 2 })).toThrow(TypeError);
    Object.create(db.a).n = 5;
    db.a.n++;
    expect(onDisk(path)).toEqual({ a: { n: 2 } });
  });

  test('acts as a plain value once it is out of the file', () => {
    const { db, path } = filled({ queue: items(1, 2), a: { n: 1 } });
    const own = { when: new Date() };
    for (const taken of [db.queue.shift(), remove(db, 'a')]) {
      taken.own = own;
      expect(taken.own).toBe(own);
    }
    expect(onDisk(path)).toEqual({ queue: items(2) });
  });

  test('works again when put back, and then shares nothing with the program', () => {
    const { db, path } = filled({ queue: items(1, 2) });
    const job = db.queue.shift();
    const errors = ['first'];
    Object.assign(job, { errors, at: new Date() });
    expect(() => db.queue.push(job)).toThrow(failure('BAD_VALUE', 'queue[1].at'));
    expect(job.errors).toBe(errors);
    delete job.at;
    db.queue.push(job);
    errors.push('not shared');
    job.errors.push('second');
    expect(onDisk(path)).toEqual({ queue: [{ id: 2 }, { id: 1, errors: ['first', 'second'] }] });
  });

  test('can be read but not written after untie', () => {
    const { db } = filled({ a: { list: [1] } });
    const { a } = db;
    untie(db);
    expect(() => a.list.push(2)).toThrow(failure('UNTIED'));
    expect(() => delete a.list).toThrow(failure('UNTIED'));
    expect(a).toEqual({ list: [1] });
  });
});

describe('array methods', () => {
  test.each([
    ['push', [4, 5, 6]],
    ['unshift', [4, 5]],
    ['pop', []],
    ['shift', []],
    ['splice', []],
    ['splice', [-2]],
    ['splice', ['1', undefined, 7, 8]],
    ['splice', [NaN, Infinity]],
    ['sort', []],
    ['reverse', []],
    ['fill', [0, 1]],
    ['copyWithin', [0, 1]],
  ])('%s(%j) gives the native result with one write', (method, args) => {
    const plain = [3, 1, 2];
    const { db, path } = filled({ list: plain });
    const writes = countWrites(path);
    expect(db.list[method](...args)).toEqual(plain[method](...args));
    expect([onDisk(path).list, writes()]).toEqual([plain, 1]);
  });

  test('change nothing when one value is refused or a comparison throws', () => {
    const { db, path } = filled({ list: items(2, 1) });
    const [first] = db.list;
    expect(() => db.list.splice(0, 1, 5, NaN)).toThrow(failure('BAD_VALUE', 'list[1]'));
    expect(() => db.list.sort(() => assert.fail('no order'))).toThrow('no order');
    first.id = 3;
    expect([db.list, onDisk(path).list]).toEqual([items(3, 1), items(3, 1)]);
  });

  test('keep each reference on its element when the native splice does the moving', () => {
    const db = open(':memory:');
    for (const start of _.range(7)) {
      for (const [count, added] of _.range(25).map((n) => [n % 5, Math.floor(n / 5)])) {
        const plain = items(0, 1, 2, 3, 4, 5);
        db.list = plain;
        for (const list of [db.list, plain]) {
          const kept = [...list];
          Array.prototype.splice.call(list, start, count, ...items(..._.range(added)));
          kept.forEach((item, index) => (item.was = index));
        }
        expect(db.list).toEqual(plain);
      }
    }
  });

  test('cope with more elements than a call can take arguments', () => {
    const { db, path } = filled({ list: _.range(200_000) });
    db.list.reverse();
    assert.deepStrictEqual(onDisk(path).list, _.rangeRight(200_000));
  });

  test('in a transaction, write the row twice however many steps there are', () => {
    const { db, path } = filled({ list: [] });
    const writes = countWrites(path);
    tied(db).transaction(() => {
      for (let n = 0; n < 500; n++) db.list.push(n);
      _.pull(db.list, 0, 1);
    });
    expect([onDisk(path).list, writes()]).toEqual([_.range(2, 500), 2]);
  });
});

describe('when another client has changed the row', () => {
  test('a write throws, overwrites nothing, and the references show the file', () => {
    const { db, path } = filled({ a: { n: 1, list: [1], inner: { n: 1 } } });
    const { a } = db;
    const { list, inner } = a;
    runSql(path, `UPDATE hash SET value = '{"n": 2, "list": [7, 8]}'`);
    expect(() => list.push(2)).toThrow(failure('CONFLICT', "'a'"));
    expect([a, list]).toEqual([{ n: 2, list: [7, 8] }, [7, 8]]);
    expect(() => inner.n).toThrow(failure('CONFLICT'));
    expect(() => a.n++).toThrow(failure('CONFLICT'));
    db.a.n++;
    expect(onDisk(path)).toEqual({ a: { n: 3, list: [7, 8] } });
  });

  test('a fresh read does not let an older reference overwrite the change', () => {
    const { db, path } = filled({ a: { n: 1 } });
    const old = db.a;
    open(path).a.n = 5;
    expect([db.a.n, old.n]).toEqual([5, 1]);
    expect(() => old.n++).toThrow(failure('CONFLICT'));
    expect(onDisk(path)).toEqual({ a: { n: 5 } });
  });

  test('a deleted row is not brought back', () => {
    const { db, path } = filled({ a: { n: 1 } });
    const { a } = db;
    runSql(path, 'DELETE FROM hash');
    expect(() => (a.n = 2)).toThrow(failure('CONFLICT'));
    expect(() => (db.a = a)).toThrow(failure('CONFLICT'));
    expect(onDisk(path)).toEqual({});
  });
});

describe('a long row', () => {
  const long = () => ({ list: _.range(1000), text: 'x'.repeat(5000) });

  test('is not read again while the file is unchanged by others', () => {
    const { db } = filled(long());
    const get = vi.spyOn(Object.getPrototypeOf(new Database(':memory:').prepare('SELECT 1')), 'get');
    onTestFinished(() => get.mockRestore());
    for (let n = 0; n < 100; n++) db.sum = db.list[n]++ + db.text.length;
    expect(get.mock.results.filter(({ value }) => value?.length > 1000)).toHaveLength(4);
  });

  test('shows the writes of another client or tie, and a rollback', () => {
    const { db, path } = filled(long());
    const [twin, reader] = [open(path), open(path, { readOnly: true })];
    const read = () => _.uniq([db, db, twin, twin, reader, reader].map(({ list, text }) => list[0] + text[0]));
    expect(read()).toEqual(['0x']);
    runSql(path, `UPDATE hash SET value = replace(replace(value, '[0', '[1'), 'x', 'y')`);
    expect(read()).toEqual(['1y']);
    twin.list[0] = 2;
    twin.text = 'z'.repeat(5000);
    expect(read()).toEqual(['2z']);
    const failing = () => {
      db.text = 'w'.repeat(5000);
      db.list[0] = 3;
      assert.fail(read().join());
    };
    expect(() => tied(db).transaction(failing)).toThrow('3w,2z');
    expect(read()).toEqual(['2z']);
  });
});

test('a walk over more data than the heap holds keeps only the references in use', async () => {
  const program = `
    const db = tie(TieDbFile, path);
    tied(db).transaction(() => {
      for (let id = 0; id < 60_000; id++) db[id] = { id, list: [{ text: 'x'.repeat(400) }] };
    });
    const [item] = db[7].list;
    let sum = 0;
    for (const [, value] of each(db)) sum += value.list.length;
    item.text = 'kept';
    say([sum, db[7].list.indexOf(item), db[7].list[0].text]);`;
  expect(await start(newPath(), program, { flags: ['--max-old-space-size=32'] }).said).toEqual([[60_000, 0, 'kept']]);
});

test('a reference keeps its prototype', () => {
  const db = open();
  db.a = { n: 1 };
  expect(Reflect.setPrototypeOf(db.a, Object.prototype)).toBe(true);
  expect(() => Object.setPrototypeOf(db.a, null)).toThrow(TypeError);
});
