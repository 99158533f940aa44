import { isObject, shallowCopy, shapeOf, type Properties } from '@perltie/deep-view';
import { TieError } from '@perltie/tie-hash';
import { changesSince, published, type Change } from './changes.js';
import { deepCopy } from './deep-copy.js';
import { locate, type Location } from './places.js';
import { Survey } from './survey.js';
import { WatchedPart } from './watched-part.js';

/** More changes than this, all made by the listener in answer to one, are taken for an endless loop. */
const MOST_REACTIONS = 1_000_000;

const storesObject = (change: Change): boolean =>
  change.type === 'splice' ? change.added.some(isObject) : change.type === 'set' && isObject(change.value);

/** Throws the first error once all is done, so that a listener that fails once misses no later change. */
function eachInSpiteOfErrors<Item>(items: Item[], use: (item: Item) => unknown): void {
  let failure: { error: unknown } | undefined;
  for (const item of items) {
    try {
      use(item);
    } catch (error) {
      failure ??= { error };
    }
  }
  if (failure) throw failure.error;
}

/** One tie: its parts, and the way from a change in one of them to the listener. */
export class Watch {
  /** The parts, by source and by view. */
  readonly parts: WeakMap<object, WatchedPart> = new WeakMap();
  readonly root: WatchedPart;
  /** The parts that were stored in this synchronous run, parents first, each with its `fresh` copy of that time. */
  #stored: [WatchedPart, Properties][] = [];
  /** Set while the listener runs. */
  #queue: Change[] | undefined;
  #listener: ((change: Change) => void) | undefined;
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
    const { places, ancestors } = this.#locate(part);
    for (const place of places) if (place.whole && !place.missing) place.before = deepCopy(place.whole.source);
    const changes = apply();
    if (!places.length) return;
    for (const change of changes) {
      if (change.type === 'splice')
        for (const value of change.removed.filter(isObject)) this.parts.get(value)?.left(part);
      if (storesObject(change)) new Survey(this, ++this.#origins).adopt(part, change, ancestors);
    }
    const events: Change[] = [];
    for (const { path, whole, missing, before } of places) {
      if (whole && (missing || changes.length))
        events.push({ type: 'set', path: [...path], value: deepCopy(whole.source), previous: before });
      // An object that leads back to its container would bring all the data into the copy, so that is kept.
      else for (const change of changes) events.push(published(change, path, ancestors));
    }
    if (events.length) this.#deliver(events);
  }

  /** Reports what was done directly to an object since it was stored. */
  catchUp(part: WatchedPart): void {
    const before = part.fresh;
    if (!before) return;
    part.fresh = undefined;
    if (!this.#listener || !changesSince(before, part.source).length) return;
    part.unwrapContents();
    this.report(part, () => changesSince(before, part.source));
  }

  end(): void {
    try {
      this.#catchUpAll();
    } finally {
      this.#listener = undefined;
    }
  }

  #catchUpAll(): void {
    const stored = this.#stored;
    this.#stored = [];
    eachInSpiteOfErrors(stored, ([part, copy]) => part.fresh === copy && this.catchUp(part));
  }

  #locate(part: WatchedPart): Location {
    const location = locate(part);
    if (location.places.length || this.#searched) return location;
    // It may have a second place that nobody has visited. One search finds all of those.
    this.#searched = true;
    new Survey(this).search();
    return locate(part);
  }

  /** Notes what an object holds just after it was stored. */
  keepFresh(part: WatchedPart): void {
    part.fresh = shallowCopy(part.source);
    if (this.#stored.push([part, part.fresh]) === 1) void Promise.resolve().then(() => this.#catchUpAll());
  }

  /** A listener may make changes of its own. They wait their turn, so that all arrive in the order they were made. */
  #deliver(changes: Change[]): void {
    if (this.#queue) return changes.forEach((change) => this.#queue!.push(change));
    const most = changes.length + MOST_REACTIONS;
    const listener = this.#listener!;
    let count = 0;
    try {
      eachInSpiteOfErrors((this.#queue = changes), (change) => {
        if (++count > most) throw new RangeError("A watch's listener keeps making changes that call it again");
        listener(change);
      });
    } finally {
      this.#queue = undefined;
    }
  }
}
