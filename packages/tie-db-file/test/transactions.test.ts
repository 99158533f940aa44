import { symlinkSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { tied, untie } from '@perltie/tie-db-file';
import { describe, expect, test } from 'vitest';
import { failure, filled, folderOf, onDisk, open, runSql } from './scratch.js';

function rolledBack(db, work) {
  const stop = new Error('roll back');
  const failing = () => {
    work();
    throw stop;
  };
  expect(() => tied(db).transaction(failing)).toThrow(stop);
}

test('writes reach the file together, and the result is returned', () => {
  const { db, path } = filled({ a: { n: 0 } });
  const result = tied(db).transaction(() => {
    db.a.n++;
    db.a.n++;
    db.b = 1;
    return onDisk(path);
  });
  expect([result, onDisk(path)]).toEqual([{ a: { n: 0 } }, { a: { n: 2 }, b: 1 }]);
});

test('an inner transaction can fail by itself, and falls with the outer one', () => {
  const { db, path } = filled({ list: [] });
  tied(db).transaction(() => {
    db.list.push(1);
    db.list.push(2);
    rolledBack(db, () => db.list.push(3));
    db.list.push(4);
  });
  rolledBack(db, () => tied(db).transaction(() => db.list.push(5)));
  expect([db.list, onDisk(path).list]).toEqual([
    [1, 2, 4],
    [1, 2, 4],
  ]);
});

test('untie inside one closes the file once it has committed', () => {
  const { db, path } = filled({ list: [] });
  tied(db).transaction(() => {
    db.list.push(1);
    db.list.push(2);
    untie(db);
  });
  expect(Object.keys(folderOf(path))).toEqual(['data.db']);
  expect(onDisk(path)).toEqual({ list: [1, 2] });
});

test('on a readOnly tie, one gives a steady view', () => {
  const { db, path } = filled({ n: 1 });
  const reader = open(path, { readOnly: true });
  expect(tied(reader).transaction(() => [reader.n, ++db.n, reader.n])).toEqual([1, 2, 1]);
  expect(reader.n).toBe(2);
});

describe('after a rollback', () => {
  test('references show the old data, and go on working', () => {
    const { db, path } = filled({ a: { x: 1, y: 2, list: [{ n: 1 }] } });
    const { a } = db;
    const [item] = a.list;
    rolledBack(db, () => {
      delete a.x;
      a.list.pop();
      delete db.a;
      item.n = a.y = 9;
    });
    expect(JSON.stringify(a)).toBe('{"x":1,"y":2,"list":[{"n":1}]}');
    item.n++;
    expect(onDisk(path).a.list).toEqual([{ n: 2 }]);
  });

  test('references to values that it took away show nothing, and take no writes', () => {
    const { db, path } = filled({ a: {}, b: { n: 0 } });
    let born, replaced;
    rolledBack(db, () => {
      db.a.child = db.b = db.c = { n: 1 };
      born = [db.a.child, db.c];
      replaced = db.b;
    });
    for (const reference of born) expect(() => reference.n).toThrow(failure('CONFLICT'));
    expect(replaced.n).toBe(0);
    for (const reference of [...born, replaced]) expect(() => (reference.n = 2)).toThrow(failure('CONFLICT'));
    expect(onDisk(path)).toEqual({ a: {}, b: { n: 0 } });
  });

  test('a value that was taken out beforehand is still whole', () => {
    const { db } = filled({ queue: [{ tries: 0 }] });
    const job = db.queue.shift();
    rolledBack(db, () => {
      job.tries++;
      db.queue.push(job);
    });
    expect([job, db.queue]).toEqual([{ tries: 1 }, []]);
  });

  test('caused by a conflict, the reference shows the file', () => {
    const { db, path } = filled({ a: { n: 1 } });
    const { a } = db;
    runSql(path, `UPDATE hash SET value = '{"n":5}'`);
    expect(() => tied(db).transaction(() => a.n++)).toThrow(failure('CONFLICT'));
    expect(a.n).toBe(5);
  });
});

describe('a function that is not synchronous', () => {
  test('is not called if it is declared async or a generator', () => {
    const { db } = filled({});
    const generator = function* () {
      yield (db.a = 1);
    };
    for (const work of [async () => (db.a = 1), generator]) {
      expect(() => tied(db).transaction(work)).toThrow(failure('ASYNC_TRANSACTION', 'not called'));
    }
    expect(() => tied(db).transaction()).toThrow('needs a function');
    expect({ ...db }).toEqual({});
  });

  test('saves nothing from before or after its first await, while other code writes on', async () => {
    const { db, path } = filled({ from: { n: 1 }, to: { n: 0 } });
    let promise;
    async function transfer() {
      db.from.n--;
      await setImmediate();
      expect(() => tied(db).transaction(() => db.to.n++)).toThrow(failure('ASYNC_TRANSACTION'));
      db.to.n++;
    }
    expect(() => tied(db).transaction(() => (promise = transfer()))).toThrow(failure('ASYNC_TRANSACTION', 'promise'));
    db.during = 1;
    await expect(promise).rejects.toThrow(failure('ASYNC_TRANSACTION'));
    db.after = 1;
    expect(onDisk(path)).toEqual({ from: { n: 1 }, to: { n: 0 }, during: 1, after: 1 });
  });

  test('differs from one that only schedules work', async () => {
    const { db } = filled({});
    const { later } = tied(db).transaction(() => ({ later: setImmediate().then(() => (db.a = 1)) }));
    await later;
    expect(db.a).toBe(1);
  });
});

describe('two ties to one file in one process', () => {
  test('share a transaction, by whatever path they came', () => {
    const { db, path } = filled({});
    symlinkSync(path, `${path}.link`);
    const orders = open(`${path}.link`, { table: 'orders', durable: true, timeout: 0 });
    rolledBack(db, () => (db.a = orders.a = 1));
    tied(db).transaction(() => (db.b = orders.b = 2));
    untie(db);
    expect([onDisk(path), { ...orders }]).toEqual([{ b: 2 }, { b: 2 }]);
  });

  test("see each other's nested writes inside it, and overwrite none", () => {
    const { db, path } = filled({ list: [] });
    const other = open(path);
    const { list } = db;
    rolledBack(db, () => {
      list.push(1);
      list.push(2);
      expect(other.list.push(3)).toBe(3);
      expect(() => list.push(4)).toThrow(failure('CONFLICT'));
    });
    expect([list, db.list, other.list]).toEqual([[], [], []]);
  });

  test('one made inside a transaction outlives its rollback', () => {
    const { db, path } = filled({});
    let late;
    rolledBack(db, () => ((late = open(path, { table: 'late', durable: true })).a = 1));
    late.b = 2;
    expect({ ...late }).toEqual({ b: 2 });
  });
});
