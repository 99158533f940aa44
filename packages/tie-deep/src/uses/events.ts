import type { DeepChange } from '../change.js';
import { shallowCopy } from '../data/contents.js';
import { deepCopy } from '../data/copies.js';
import { applyEdit, inverseOf } from '../data/edits.js';
import { isCollection } from '../data/shapes.js';
import type { Link, Part, Step } from '../engine/records.js';
import { checkUnchanged, stepFor } from './arguments.js';

/**
 * One change, as an event to keep or send. `path` leads from the top to the key, or for a splice to the array.
 * The values are copies, as they were at the time.
 */
export type Change =
  | { type: 'set'; path: PropertyKey[]; value: unknown; previous: unknown }
  | { type: 'delete'; path: PropertyKey[]; previous: unknown }
  | { type: 'splice'; path: PropertyKey[]; index: number; removed: unknown[]; added: unknown[] };

const pathOf = (way: Link[]): PropertyKey[] => way.map(({ key }) => key as PropertyKey);

/**
 * Ways with the same name need one event between them. In data that replays the events, they end in one object unless a
 * store along one of them has made a new copy. A store copies all below it anew, so only the later stores count. That
 * matters to a splice, which must not reach an array twice.
 */
function nameOfCopy(way: Link[], { edit }: Step): string {
  let name = '';
  let latest = 0;
  for (const { origin } of way) {
    if (origin > (edit.type === 'splice' ? latest : 0)) name += ` ${(latest = origin)}`;
  }
  return name;
}

/** The outermost Map, Set or Date that a change is inside, and the number of links that lead to it. */
function collectionOn(way: Link[], { holder, edit }: Step): [Part, number] | undefined {
  const depth = way.findIndex(({ parent }) => isCollection(parent.shape));
  if (depth >= 0) return [way[depth].parent, depth];
  return edit.type === 'whole' || (edit.type !== 'splice' && edit.isEntry) ? [holder, way.length] : undefined;
}

function wholeEvent(step: Step, { source }: Part, path: PropertyKey[]): Change {
  const copyNow = (object: object): object => {
    checkUnchanged('toEvents', step, object);
    return shallowCopy(object);
  };
  const copyBefore = (object: object): object => {
    const copy = shallowCopy(object);
    if (object === step.holder.source) applyEdit(copy, inverseOf(step.edit));
    return copy;
  };
  return { type: 'set', path, value: deepCopy(source, copyNow), previous: deepCopy(source, copyBefore) };
}

function event(step: Step, path: PropertyKey[]): Change {
  const { edit, location } = step;
  const copyOne = (object: object): object => {
    // An object that leads back to its container would bring all the data into the copy, so that is kept.
    if (location.ancestors.some(({ source }) => source === object)) return object;
    checkUnchanged('toEvents', step, object);
    return shallowCopy(object);
  };
  if (edit.type === 'splice') {
    // The elements of one list may share objects, and so are copied together.
    const copy = (list: unknown[]): unknown[] =>
      list.length > 1 ? deepCopy(list, copyOne) : list.map((value) => deepCopy(value, copyOne));
    return { type: 'splice', path, index: edit.index, removed: copy(edit.removed), added: copy(edit.added) };
  }
  if (edit.type !== 'whole') path.push(edit.key as PropertyKey);
  const previous = deepCopy(edit.previous, copyOne);
  if (edit.type === 'delete') return { type: 'delete', path, previous };
  return { type: 'set', path, value: deepCopy(edit.value, copyOne), previous };
}

/**
 * A change as the events that `TieWatch` gives, with copies of its values. Replayed, they keep a `structuredClone` of
 * the data equal. Call it in `CHANGED`.
 */
export function toEvents(change: DeepChange): Change[] {
  const step = stepFor('toEvents', change);
  const { ways } = step.location;
  const events: Change[] = [];
  const done = ways.length > 1 ? new Set<unknown>() : undefined;
  for (const way of ways) {
    const [collection, depth] = collectionOn(way, step) ?? [];
    const path = pathOf(collection ? way.slice(0, depth) : way);
    // A collection is replaced, and so needs an event in each of its places.
    const target = done && (collection ? JSON.stringify(path) : nameOfCopy(way, step));
    if (done?.has(target)) continue;
    done?.add(target);
    events.push(collection ? wholeEvent(step, collection, path) : event(step, path));
  }
  return events;
}
