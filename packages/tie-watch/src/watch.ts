import { isObject, shapeOf } from '@perltie/deep-view';
import { TieError } from '@perltie/tie-hash';
import { changesSince, published, type Change } from './changes.js';
import { deepCopy, shallowCopy, type Properties } from './contents.js';
import { placesOf, type Place } from './places.js';
import { Survey } from './survey.js';
import { WatchedPart } from './watched-part.js';

const storesObject = (change: Change): boolean =>
  change.type === 'splice' ? change.added.some(isObject) : change.type === 'set' && isObject(change.value);

/** One tie: its parts, and the way from a change in one of them to the listener. */
export class Watch {
  /** The parts, by source and by view. */
  readonly parts: WeakMap<object, WatchedPart> = new WeakMap();
  readonly root: WatchedPart;
  /** Objects that were just stored, with shallow copies. `(list ??= []).push(1)` changes such an object directly. */
  readonly #fresh = new Map<WatchedPart, Properties>();
  readonly #queue: Change[] = [];
  #listener: ((change: Change) => void) | undefined;
  #catchUpQueued = false;
  #origins = 0;
  #searched = false;

  constructor(source: object, listener: (change: Change) => void) {
    this.#listener = listener;
    this.root = this.partOf(source)!;
  }

  partOf(value: unknown): WatchedPart | undefined {
    if (!isObject(value)) return undefined;
    let part = this.parts.get(value);
    if (!part && shapeOf(value)) this.parts.set(value, (part = new WatchedPart(value, this)));
    return part;
  }

  /** Runs `apply`, which changes `part` and says how, and reports that at each of the part's places. */
  report(part: WatchedPart, apply: () => Change[]): void {
    if (!this.#listener) throw new TieError('UNTIED', 'The variable is untied');
    this.catchUp(part);
    const ancestors = new Map<WatchedPart, Place[]>();
    const places = this.#locate(part, ancestors);
    // An object that leads back to its container would bring all the data into the copy.
    const copy = <V>(value: V): V =>
      isObject(value) ? (deepCopy(value, new Map([...ancestors.keys()].map(({ source }) => [source, source]))) as V) : value;
    const wholeOf = (whole?: WatchedPart): unknown => whole && deepCopy(whole.source, new Map());
    const before = places.map(({ whole }) => wholeOf(whole));
    const changes = apply();
    if (!places.length || !changes.length) return;
    for (const change of changes.filter(storesObject)) {
      for (const stored of new Survey(this, ++this.#origins).adopt(part, change, ancestors)) this.#keepFresh(stored);
    }
    this.#deliver(
      places.flatMap(({ path, whole }, index): Change[] =>
        whole
          ? [{ type: 'set', path: [...path], value: wholeOf(whole), previous: before[index] }]
          : changes.map((change) => published(change, path, copy)),
      ),
    );
  }

  /** Reports what was done directly to an object since it was stored. */
  catchUp(part: WatchedPart): void {
    const before = this.#fresh.size ? this.#fresh.get(part) : undefined;
    if (!before) return;
    this.#fresh.delete(part);
    const changes = changesSince(before, part.source);
    if (changes.length) this.report(part, () => (part.unwrapContents(), changesSince(before, part.source)));
  }

  end(): void {
    try {
      this.#catchUpAll();
    } finally {
      this.#listener = undefined;
      this.#fresh.clear();
    }
  }

  #catchUpAll(): void {
    for (const part of this.#fresh.keys()) this.catchUp(part);
  }

  #locate(part: WatchedPart, ancestors: Map<WatchedPart, Place[]>): Place[] {
    const places = placesOf(part, ancestors);
    if (places.length || this.#searched) return places;
    // It may have a second place that nobody has visited. One search finds all of those.
    this.#searched = true;
    new Survey(this).search();
    ancestors.clear();
    return placesOf(part, ancestors);
  }

  #keepFresh(part: WatchedPart): void {
    this.#fresh.delete(part);
    this.#fresh.set(part, shallowCopy(part.source));
    if (this.#catchUpQueued) return;
    this.#catchUpQueued = true;
    void Promise.resolve().then(() => {
      this.#catchUpQueued = false;
      this.#catchUpAll();
    });
  }

  /** A listener may make changes of its own. They wait their turn, so that all arrive in the order they were made. */
  #deliver(changes: Change[]): void {
    const queue = this.#queue;
    if (queue.push(...changes) > changes.length) return;
    const listener = this.#listener!;
    const errors: unknown[] = [];
    for (const change of queue) {
      try {
        listener(change);
      } catch (error) {
        errors.push(error);
      }
    }
    queue.length = 0;
    if (errors.length) throw errors[0];
  }
}
