// The script of a page with the manual's recipes for React and localStorage.
import { TieWatch, snapshot, subscribe, tie, type DeepReadonly } from '@perltie/tie-watch';
import { createElement, memo, useSyncExternalStore } from 'react';
import { createRoot } from 'react-dom/client';
import { StoredHash } from '../../../examples/local-storage.js';

interface Item {
  id: number;
  clicks: number;
}

const storage = tie(StoredHash<Item[]>, localStorage, 'app.');
const state = tie(TieWatch, location.hash === '#stored' ? storage : {});
state.todo ??= Array.from({ length: 100 }, (_, id) => ({ id, clicks: 0 }));

const rendered: number[] = [];
Object.assign(globalThis, { rendered, state });

const Row = memo(({ item }: { item: DeepReadonly<Item> }) => {
  rendered.push(item.id);
  return createElement('button', { id: `row${item.id}`, onClick: () => state.todo[item.id].clicks++ }, item.clicks);
});

function List() {
  const { todo } = useSyncExternalStore(
    (onChange) => subscribe(state, onChange),
    () => snapshot(state),
  );
  return todo.map((item) => createElement(Row, { key: item.id, item }));
}

createRoot(document.body.appendChild(document.createElement('div'))).render(createElement(List));
