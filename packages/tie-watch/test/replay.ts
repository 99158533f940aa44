import { TieWatch, tie } from '@perltie/tie-watch';

/** Applies a change to other data. */
export function replay(data, change) {
  const keys = [...change.path];
  const last = change.type === 'splice' ? undefined : keys.pop();
  const holder = keys.reduce((object, key) => object[key], data);
  if (change.type === 'splice') holder.splice(change.index, change.removed.length, ...change.added);
  else if (change.type === 'set') holder[last] = change.value;
  else delete holder[last];
}

export function watched(data) {
  const changes = [];
  return { data, changes, view: tie(TieWatch, data, (change) => changes.push(change)) };
}
