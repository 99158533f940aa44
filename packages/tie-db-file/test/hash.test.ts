import { pathToFileURL } from 'node:url';
import { TieDbFile, assign, clear, each, remove, retain, scalar, tie, tied, untie } from '@perltie/tie-db-file';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hashSuite } from '../../../test/support/hash-suite.js';
import { failure, filled, folderOf, newPath, onDisk, open, runSql } from './scratch.js';

hashSuite('TieDbFile', () => open(), { sortedKeys: true, jsonValues: true });

const byCodePoint = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));
const AWKWARD = ["'", '"', "'); DROP TABLE hash; --", '?', '%', '__proto__', '😀', '\uFFFD', '\uFFFF', ' a', 'a '];

describe('keys', () => {
  test('any well-formed string is a key of its own, and they come in code point order', () => {
    const db = open();
    const odd = fc.constantFrom(...AWKWARD, '', '\0', 'a', 'A', 'a\0', 'a\0b', 'a\0c', '1', '1.0', '\u00e9', 'e\u0301');
    fc.assert(
      fc.property(fc.uniqueArray(fc.oneof(odd, fc.string({ unit: 'binary' })), { size: 'medium' }), (keys) => {
        assign(
          db,
          keys.map((key, index) => [key, index]),
        );
        expect(keys.map((key) => db[key])).toEqual(keys.map((_, index) => index));
        expect(Object.keys(db)).toEqual(keys.toSorted(byCodePoint));
      }),
      { numRuns: 40 },
    );
  });

  test('a key with a lone surrogate is refused, and is not mistaken for another', () => {
    const { db } = filled({ '\uFFFD': 1 });
    expect(() => (db['\uD800'] = 2)).toThrow(failure('BAD_KEY', 'lone surrogate'));
    expect([db['\uD800'], '\uDC00' in db, remove(db, '\uD800')]).toEqual([undefined, false, undefined]);
    expect({ ...db }).toEqual({ '\uFFFD': 1 });
  });

  test('a walk follows the writes made during it', () => {
    const { db, path } = filled({ a: { n: 1 }, b: { n: 2 }, d: { n: 4 } });
    const seen = [];
    for (const [key, value] of each(db)) {
      seen.push(key);
      value.n *= 10;
      if (key !== 'a') continue;
      delete db.b;
      Object.assign(db, { 0: { n: 0 }, c: { n: 3 } });
    }
    expect(seen).toEqual(['a', 'c', 'd']);
    expect(onDisk(path)).toEqual({ 0: { n: 0 }, a: { n: 10 }, c: { n: 30 }, d: { n: 40 } });
  });

  test('a walk that is given up holds no lock', () => {
    const { db, path } = filled({ a: 1, b: 2 });
    each(db).next();
    runSql(path, "UPDATE hash SET value = '3'");
    expect([db.a, scalar(db)]).toEqual([3, 2]);
  });
});

describe('tables', () => {
  test('a name is only ever a name', () => {
    const path = newPath();
    const names = [...AWKWARD, 'x" (a); DROP TABLE hash; --', 'main.hash', 'select', 'excluded', 'key', 't'];
    names.push('é', 'É', 'hash', 'pragma_user_version', 'pragma_application_id', 'pragma_encoding');
    for (const table of names) {
      const db = tie(TieDbFile, path, { table });
      db.name = 'first';
      db.name = table;
      untie(db);
    }
    expect(names.map((table) => ({ ...open(path, { table }) }))).toEqual(names.map((name) => ({ name })));
  });

  test('a name that differs from another only in case is refused', () => {
    const { path } = filled({ a: 1 }, { table: 'Users' });
    expect(() => open(path, { table: 'users' })).toThrow(failure('BAD_TABLE', 'differ only in case'));
  });

  test('clearing one leaves the others', () => {
    const { db, path } = filled({ a: 1 });
    const other = Object.assign(open(path, { table: 'other' }), { a: 2 });
    clear(db);
    expect([scalar(db), other.a]).toEqual([0, 2]);
  });
});

describe('arguments', () => {
  test.each([
    [{ readonly: true }, 'readonly'],
    [{ table: '' }, 'table'],
    [{ table: 'a\0b' }, 'table'],
    [{ table: '\uD800' }, 'table'],
    [{ table: 'SQLite_master' }, 'table'],
    [{ readOnly: 'no' }, 'readOnly'],
    [{ durable: 1 }, 'durable'],
    [{ timeout: NaN }, 'timeout'],
    [{ timeout: -1 }, 'timeout'],
    [{ codec: JSON }, 'codec'],
    [null, 'options'],
  ])('%j is refused before a file is made', (options, named) => {
    const path = newPath();
    expect(() => open(path, options)).toThrow(failure('BAD_OPTION', named));
    expect(folderOf(path)).toEqual({});
  });

  test('a path that would name no file, or another one, is refused', () => {
    for (const path of ['', undefined, 7, newPath('a '), newPath('a\0b')]) {
      expect(() => tie(TieDbFile, path)).toThrow(failure('BAD_OPTION', 'path'));
    }
  });

  test('a path may be a URL, and a timeout endless', () => {
    const path = newPath('é 😀?mode=ro.db');
    open(pathToFileURL(path), { timeout: Infinity }).a = 1;
    expect(onDisk(path)).toEqual({ a: 1 });
  });

  test("each ':memory:' is a database of its own", () => {
    const [one, other] = [open(':memory:'), open(':memory:')];
    one.list = [];
    one.list.push(1);
    expect([one.list, other.list]).toEqual([[1], undefined]);
  });
});

describe('life cycle', () => {
  test('untie closes the file, and leaves only that', () => {
    const { db, path } = filled({ a: 1 });
    const object = tied(db);
    untie(db);
    expect(Object.keys(folderOf(path))).toEqual(['data.db']);
    expect(() => object.FETCH('a')).toThrow(failure('UNTIED'));
    expect(() => object.transaction(() => 1)).toThrow(failure('UNTIED'));
  });

  test('a retained object keeps the file open', () => {
    const path = newPath();
    class Quiet extends TieDbFile {
      UNTIE() {}
    }
    const db = tie(Quiet, path);
    const kept = retain(db);
    untie(db);
    kept.object.STORE('a', 1);
    kept.release();
    expect(Object.keys(folderOf(path))).toEqual(['data.db']);
    expect(onDisk(path)).toEqual({ a: 1 });
  });

  test('clear passes each key to an overridden DELETE, all or nothing', () => {
    class Guarded extends TieDbFile {
      DELETE(key) {
        if (key === 'b') throw new RangeError('b stays');
        return super.DELETE(key);
      }
    }
    const db = Object.assign(tie(Guarded, ':memory:'), { a: 1, b: 2 });
    expect(() => clear(db)).toThrow('b stays');
    expect({ ...db }).toEqual({ a: 1, b: 2 });
  });

  test('assign loses nothing when a value is refused', () => {
    const { db, path } = filled({ old: 1 });
    expect(() => assign(db, { a: 1, b: new Date() })).toThrow(failure('BAD_VALUE'));
    expect(onDisk(path)).toEqual({ old: 1 });
  });
});
