import { join } from 'node:path';
import { TieArray } from '@perltie/tie-array';
import { TieDbFile } from '@perltie/tie-db-file';
import { TieDeep, batch, snapshot, tie, tied } from '@perltie/tie-deep';
import { tieHash } from '@perltie/tie-hash';
import { TieHistory } from '@perltie/tie-history';
import fc from 'fast-check';
import _ from 'lodash';
import { describe, expect, test, vi } from 'vitest';
import { runs } from '../../../test/support/runs.js';
import { scratch } from '../../../test/support/scratch.js';
import { Texts, logged, programs } from './support.js';

describe('over a source that makes a new value at each read', () => {
  function stored(contents) {
    const store = Object.assign(tie(Texts), contents);
    tied(store).stores = 0;
    return { ...logged(store), store };
  }

  test('a nested write is one STORE and one change', () => {
    const { view, store, changed } = stored({ prefs: { recent: ['a'] } });
    view.prefs.recent.push('b');
    expect([store.prefs, tied(store).stores]).toEqual([{ recent: ['a', 'b'] }, 1]);
    expect(changed).toMatchObject([{ type: 'splice', path: ['prefs', 'recent'], added: ['b'] }]);
  });

  test('two references lose no write, also of two ties', () => {
    const { view, store } = stored({ list: [{ n: 0 }, { n: 1 }] });
    const [mine, again, theirs] = [view.list, view.list, tie(TieDeep, store).list];
    const [, item] = mine;
    mine.push('a');
    again.push('b');
    theirs.unshift('c');
    item.done = true;
    theirs[2].seen = true;
    item.n++;
    expect([mine === again, store.list]).toEqual([true, ['c', { n: 0 }, { n: 2, done: true, seen: true }, 'a', 'b']]);
  });

  test('a change from outside shows at the next read, and in the next snapshot', () => {
    const { view, store, changed } = stored({ user: { name: 'a', tags: [] }, other: {} });
    const { user } = view;
    const first = snapshot(view);
    store.user = { name: 'b', tags: [] };
    expect([view.user.name, user.name, snapshot(view).user.name, changed]).toEqual(['b', 'b', 'b', []]);
    expect([snapshot(view) === snapshot(view), snapshot(view).other === first.other]).toEqual([true, true]);
    delete store.user;
    user.name = 'c';
    expect([view.user, store.user]).toEqual([undefined, undefined]);
  });

  test('a write to an element that cannot be told from the new ones is an error, and is not lost', () => {
    const { view, store } = stored({ list: [{ tags: [] }, { n: 1 }] });
    const [{ tags }, second] = view.list;
    store.list = [{ tags: ['new'] }, { n: 0 }, { n: 1 }];
    expect(() => tags.push('mine')).toThrow(expect.objectContaining({ code: 'CONFLICT' }));
    second.n++;
    expect(store.list).toEqual([{ tags: ['new'] }, { n: 0 }, { n: 2 }]);
  });

  test('a value that was replaced no longer writes to its key', () => {
    const { view, store } = stored({ user: { name: 'a' } });
    const old = view.user;
    view.user = { name: 'b' };
    old.name = 'c';
    expect([store.user, view.user]).toEqual([{ name: 'b' }, { name: 'b' }]);
  });

  test('a STORE that throws changes nothing', () => {
    const { view, store, changed } = stored({ prefs: { list: ['a'], n: 1 } });
    const { prefs } = view;
    for (const write of [
      () => prefs.list.push('too much'),
      () => (prefs.n = 'too much'),
      () => (view.prefs = ['too much']),
    ]) {
      expect(write).toThrow('the store is full');
    }
    expect([prefs, store.prefs, changed]).toEqual([{ list: ['a'], n: 1 }, { list: ['a'], n: 1 }, []]);
  });

  test('a direct change to an object just stored is saved', async () => {
    const { view, store } = stored({});
    (view.a ??= []).push(1);
    (view.b ??= { list: [] }).list.push(2);
    expect(view.a).toEqual([1]);
    await null;
    expect(store).toEqual({ a: [1], b: { list: [2] } });
  });

  test('FETCH and STORE are enough, and a default that FETCH makes is stored', () => {
    const texts = new Map();
    const view = tie(
      TieDeep,
      tieHash({
        FETCH: (key) => JSON.parse(texts.get(key) ?? '[]'),
        STORE: (key, value) => texts.set(key, JSON.stringify(value)),
      }),
    );
    view.a.push(1);
    view.a.push(2);
    view.b = [3];
    expect([...texts.values()]).toEqual(['[1,2]', '[3]']);
  });

  test('the elements of an array are followed as they move', () => {
    class Lines extends TieArray {
      lines = ['{"n":2}', '{"n":1}'];
      FETCH = (index) => this.lines[index] && JSON.parse(this.lines[index]);
      STORE = (index, value) => (this.lines[index] = JSON.stringify(value));
      FETCHSIZE = () => this.lines.length;
      STORESIZE = (size) => (this.lines.length = size);
    }
    const source = tie(Lines);
    const view = tie(TieDeep, source);
    const [two] = view;
    view.unshift({ n: 3 });
    view.sort((a, b) => a.n - b.n);
    two.done = true;
    expect([tied(source).lines, view.indexOf(two)]).toEqual([['{"n":1}', '{"n":2,"done":true}', '{"n":3}'], 1]);
  });

  test('any writes leave in the store what they leave in a plain object', () => {
    fc.assert(
      fc.property(programs({ onlyJson: true }), (program) => {
        const [model, contents] = _.times(2, () => JSON.parse(JSON.stringify(program.data())));
        const { view, store } = stored(contents);
        program.play(model);
        program.play(view);
        expect(store).toEqual(model);
      }),
      { numRuns: runs(200) },
    );
  });
});

describe('over a database', () => {
  test('a nested write is not stored a second time, and a snapshot is never stale', () => {
    using db = tie(TieDbFile, join(scratch(), 'data.db'));
    db.user = { tags: [] };
    const store = vi.spyOn(tied(db), 'STORE');
    const { view, changed } = logged(db);
    view.user.tags.push({ n: 1 });
    expect([store.mock.calls, changed.length, snapshot(view.user).tags]).toEqual([[], 1, [{ n: 1 }]]);
    db.user.tags[0].n++;
    expect(snapshot(view.user).tags).toEqual([{ n: 2 }]);
  });

  test('undo and a failed batch reach the file, and closing it in the same run is no error', async () => {
    {
      using db = tie(TieDbFile, join(scratch(), 'data.db'));
      const view = tie(TieHistory, db);
      view.list = [{ n: 2 }, { n: 1 }];
      view.list.sort((a, b) => a.n - b.n);
      _.pullAt(view.list, 0);
      expect(() => batch(view, () => [view.list[0].n++, view.list.push(() => {})])).toThrow('Cannot store');
      expect(db.list).toEqual([{ n: 2 }]);
      tied(view).undo();
      tied(view).undo();
      expect(db.list).toEqual([{ n: 2 }, { n: 1 }]);
    }
    await new Promise((resolve) => setTimeout(resolve));
  });
});
