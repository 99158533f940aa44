// Most values that are stored under a key are plain data, and go straight to the file. All that has to be remembered
// of one is which of the program's objects were in its arrays, for `indexOf` to find them once the key is read.

import { types } from 'node:util';
import { isSameStored, type Stored } from '../file/sqlite.js';
import { isContainer, isObject } from '../values/containers.js';
import type { Branch } from './branch.js';
import { isSpecial } from './originals.js';
import { rememberCopy } from './placement.js';

/** Each array with objects in it: the way to it from the row's box, and its elements. */
export type Outline = [path: PropertyKey[], elements: unknown[]][];

// A value that goes deeper than this may be a cycle.
const DEEPEST = 32;
// An outline holds the program's objects in memory, so only the latest are kept.
const MOST_KEYS = 1000;
const MOST_BYTES = 1 << 22;

function trace(value: object, path: PropertyKey[], outline: Outline): boolean {
  if (path.length > DEEPEST || types.isProxy(value) || isSpecial(value)) return false;
  if (!isContainer(value)) return true;
  if (Array.isArray(value) && !value.some(isObject)) return true;
  if (Array.isArray(value)) outline.push([path.slice(), value.slice()]);
  for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
    const part = value[key];
    if (!isObject(part)) continue;
    path.push(key);
    if (!trace(part, path, outline)) return false;
    path.pop();
  }
  return true;
}

/** The outline of `value`, or `undefined` if something in it may have a place to take. */
export function outlineOf(value: unknown): Outline | undefined {
  const outline: Outline = [];
  return !isObject(value) || trace(value, ['value'], outline) ? outline : undefined;
}

/** A getter may have given the outline one thing and the file another. */
function descend(holder: Branch | undefined, key: PropertyKey): Branch | undefined {
  const part = holder?.data[key];
  return isContainer(part) ? (holder!.child(part) ?? holder!.grow(part)) : undefined;
}

/** The outlines of the keys that have been stored, but not read since. */
export class Outlines {
  #newer = new Map<string, [Stored, Outline]>();
  #older = new Map<string, [Stored, Outline]>();
  #bytes = 0;

  add(key: string, stored: Stored, outline: Outline): void {
    if (!outline.length) return;
    if (this.#newer.size >= MOST_KEYS || this.#bytes > MOST_BYTES) {
      [this.#older, this.#newer, this.#bytes] = [this.#newer, new Map(), 0];
    }
    this.#newer.set(key, [stored, outline]);
    this.#bytes += stored.length;
  }

  /** Comes when a row has been decoded into `box`. */
  apply(key: string, stored: Stored, box: Branch): void {
    const [outlined, outline] = this.#newer.get(key) ?? this.#older.get(key) ?? [];
    if (!outline || !isSameStored(outlined, stored)) return;
    this.#newer.delete(key);
    this.#older.delete(key);
    for (const [path, elements] of outline) {
      const holder = path.reduce<Branch | undefined>(descend, box);
      elements.forEach((element, key) => {
        const data = holder?.data[key];
        if (isContainer(element) && isContainer(data)) rememberCopy(element, { data, holder: holder!, key });
      });
    }
  }
}
