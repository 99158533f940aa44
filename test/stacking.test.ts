import { join } from 'node:path';
import { TieDbFile } from '@perltie/tie-db-file';
import { TieDefaultHash } from '@perltie/tie-default-hash';
import { TieReadonly } from '@perltie/tie-readonly';
import { TieSpliceArray } from '@perltie/tie-splice-array';
import { TieStdHash, local, tie, untie } from '@perltie/tie-std-hash';
import { reactive } from '@vue/reactivity';
import _ from 'lodash';
import { expect, test } from 'vitest';
import { replay, watched } from '../packages/tie-watch/test/replay.js';
import { scratch } from './support/scratch.js';

function replayed(changes, copy) {
  changes.forEach((change) => replay(copy, change));
  return copy;
}

class Sorted extends TieSpliceArray {
  items = [];
  FETCH = (index) => this.items[index];
  FETCHSIZE = () => this.items.length;
  SPLICE(offset, length, ...values) {
    const removed = this.items.splice(offset, length, ...values);
    this.items = [...new Set(this.items)].sort();
    return removed;
  }
}

test('a read-only view of a watch over a database', async () => {
  const path = join(scratch(), 'data.db');
  const { view, changes, data } = watched(tie(TieDbFile, path));
  const readonly = tie(TieReadonly, view);
  view.user = { name: 'a', todo: [{ n: 2 }, { n: 1 }] };
  const [two] = view.user.todo;
  view.user.todo.push({ n: 0 });
  view.user.todo.sort((a, b) => a.n - b.n);
  two.done = true;
  expect(changes.map(({ type, path }) => `${type} ${path.join('.')}`)).toEqual([
    'set user',
    'splice user.todo',
    'splice user.todo',
    'set user.todo.2.done',
  ]);
  view.user.todo = view.user.todo.filter(({ n }) => n);
  two.n++;
  (view.log ??= []).push('x');
  local(view.user, 'name', 'b').restore();
  await null;
  const expected = { user: { name: 'a', todo: [{ n: 1 }, { n: 3, done: true }] }, log: ['x'] };
  expect(readonly).toEqual(expected);
  expect(readonly.user.todo).toBe(readonly.user.todo);
  expect(() => readonly.user.todo[0].n++).toThrow('Cannot change user.todo[0].n');
  expect(replayed(structuredClone(changes), {})).toEqual(expected);
  untie(data);
  using again = tie(TieDbFile, path);
  expect(again).toEqual(expected);
});

test('a watch reports what a tied source made of the change', () => {
  class Shouting extends TieStdHash {
    STORE(key, value) {
      super.STORE(key, value.toUpperCase());
    }
  }
  const { view, changes } = watched({ list: tie(Sorted), words: tie(Shouting) });
  view.list.push(5, 1);
  view.list.push(9);
  view.list.push(5);
  view.list[0] = 7;
  view.list.reverse();
  view.words.a = 'x';
  view.words.a = 'X';
  expect(changes).toHaveLength(4);
  expect(replayed(changes, { list: [], words: {} })).toEqual({ list: [5, 7, 9], words: { a: 'X' } });
});

test('a watch over defaults sees every change, and a look adds nothing', () => {
  const { view, changes, data } = watched(tie(TieDefaultHash, () => []));
  const list = view.a;
  expect(tie(TieReadonly, view).b).toEqual([]);
  list.push(1);
  list.push(2);
  view.a.push(3);
  view.constructor.push(4);
  view.c.sort();
  expect(Object.entries(data)).toEqual([
    ['a', [1, 2, 3]],
    ['constructor', [4]],
    ['c', []],
  ]);
  expect(Object.entries(replayed(changes, {}))).toEqual(Object.entries(data));
});

test('two watches, one over the other, report the same', () => {
  const inner = watched({ list: [{ n: 1 }] });
  const outer = watched(inner.view);
  outer.view.list.unshift({ n: 0 });
  outer.view.list[1].n++;
  outer.view.list.reverse();
  outer.view.list = outer.view.list.slice(1);
  expect(inner.changes).toHaveLength(4);
  expect(outer.changes).toEqual(inner.changes);
  expect(structuredClone(inner.data)).toEqual({ list: [{ n: 0 }] });
});

test.each([
  [(list) => _.pull(list, 1), [2, 3]],
  [(list) => reactive(list).shift(), [2, 3]],
  [(list) => reactive(list).unshift(9), [1, 2, 3, 9]],
  [(list) => Array.prototype.splice.call(list, 1, 0, 0), [0, 1, 2, 3]],
  [(list) => local(list, 0, 9).restore(), [1, 2, 3]],
  [(list) => local(list, 0, 3).restore(), [1, 2, 3]],
  [(list) => local(list, 'length', 0).restore(), [1, 2, 3]],
])('%s loses nothing of a sorted array, watched or not', (change, result) => {
  const sorted = () => Object.assign(tie(Sorted), [1, 2, 3]);
  const [direct, { view, changes, data }] = [sorted(), watched(sorted())];
  [direct, view].forEach((list) => change(list));
  expect([direct, data, replayed(changes, [1, 2, 3])]).toEqual([result, result, result]);
});
