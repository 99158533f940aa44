import type { Collection } from '../data/contents.js';
import { isOfSubclass } from '../data/shapes.js';
import { observe } from '../engine/fresh.js';
import { survey } from '../engine/places.js';
import { reach } from '../engine/links.js';
import type { Part } from '../engine/records.js';
import { attempt, storable, writeKey, writeWhole } from '../engine/writes.js';
import { writeProperty } from './object-view.js';
import { show, showLoose } from './show.js';
import { isChanging, standIn } from './stand-in.js';

type Name = string | symbol;
type Method = (...args: unknown[]) => unknown;

const WALKING = new Set<Name>(['keys', 'values', 'entries', Symbol.iterator]);

const callOn = (object: object, name: Name, args: unknown[]): unknown =>
  (object as Record<Name, Method>)[name](...args);

const givesPairs = (part: Part, name: Name): boolean =>
  name === 'entries' || (name === Symbol.iterator && part.shape === 'Map');

function* walk(part: Part, name: Name): Generator<unknown> {
  for (const [key, value] of (part.source as unknown as Collection).entries()) {
    if (givesPairs(part, name)) yield [show(part, key, key, true), show(part, value, key, true)];
    else yield show(part, name === 'keys' ? key : value, key, true);
  }
}

/** Calls a method on the source, and gives views of what comes back. */
function forward(part: Part, name: Name, args: unknown[]): unknown {
  const loose = (value: unknown): unknown => showLoose(part, value);
  const result = callOn(
    part.source,
    name,
    args.map((value) => part.tie.sourceOf(value)),
  );
  // `union` and the like give a new Set, whose members are still the source's.
  if (result instanceof Set && part.shape === 'Set' && result !== (part.source as object)) {
    return new Set([...result].map(loose));
  }
  if (!WALKING.has(name)) return loose(result);
  const items = [...(result as Iterable<unknown[]>)];
  return items.map((item) => (givesPairs(part, name) ? item.map(loose) : loose(item))).values();
}

function change(part: Part, name: Name, args: unknown[]): unknown {
  const source = part.source as unknown as Collection;
  if (part.shape === 'Date' || name === 'clear') return writeWhole(part, (copy) => callOn(copy, name, args));
  const [key, value] = args;
  const had = source.has(key);
  if (name === 'delete') {
    writeKey(part, key, true);
    return had;
  }
  if (name === 'set' || name === 'add') {
    writeKey(part, key, true, { value: name === 'add' ? key : value });
    return part.view;
  }
  if (!had)
    writeKey(part, key, true, { value: name === 'getOrInsert' ? value : storable(part.tie, (value as Method)(key)) });
  return show(part, source.get(key), key, true);
}

function call(part: Part, name: Name, args: unknown[]): unknown {
  const { source, tie } = part;
  if (isChanging(name)) {
    attempt(part);
    args = args.map((value) => storable(tie, value));
  }
  if (name === 'forEach') {
    const [visit, self] = args as [Method, unknown];
    const visitViews = (value: unknown, key: unknown): unknown =>
      visit.call(self, show(part, value, key, true), show(part, key, key, true), part.view);
    return callOn(source, name, [visitViews]);
  }
  if (isOfSubclass(source, name)) {
    // Nobody knows what it will do or hand out, since even a `get` may add a default.
    survey(part, reach);
    return observe(part, () => forward(part, name, args));
  }
  if (isChanging(name)) return change(part, name, args);
  if (WALKING.has(name)) return walk(part, name);
  const key = tie.sourceOf(args[0]);
  return name === 'get' ? show(part, callOn(source, name, [key]), key, true) : forward(part, name, args);
}

/** A further method of a subclass gets a `this` that is no real collection, so that `super.set` throws and is not lost. */
function callOwn(part: Part, method: Method, args: unknown[]): unknown {
  const self = new Proxy(part.view!, {});
  const result = method.apply(self, args);
  return result === self ? part.view : result;
}

/** The view of a Map, Set or Date. */
export function collectionView(part: Part): object {
  const get = (key: Name): unknown => {
    const value = part.source[key];
    if (typeof value !== 'function' || key === 'constructor') return show(part, value, key);
    if (Object.hasOwn(globalThis[part.shape].prototype, key)) return (...args: unknown[]) => call(part, key, args);
    return isOfSubclass(part.source, key) ? (...args: unknown[]) => callOwn(part, value as Method, args) : value;
  };
  return standIn(part.source, get, (key, value) => {
    attempt(part, key);
    writeProperty(part, key, value);
  });
}
