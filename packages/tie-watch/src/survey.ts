import { isObject, visitMembers, type Key } from '@perltie/deep-view';
import type { Change } from './changes.js';
import { link } from './places.js';
import type { Watch } from './watch.js';
import type { WatchedPart } from './watched-part.js';

/** One walk over some of the data, which links each object that it meets to its parent. */
export class Survey {
  readonly #met: WatchedPart[] = [];
  readonly #watch: Watch;
  readonly #origin: number | undefined;

  constructor(watch: Watch, origin?: number) {
    this.#watch = watch;
    this.#origin = origin;
  }

  /** Walks all the data, bar tied objects, which may be too large or too slow. */
  search(): void {
    this.#meet(this.#watch.root);
    for (const part of this.#met) if (!part.stacked) this.#linkMembers(part);
  }

  /** Walks what a change has stored in `parent`. */
  adopt(parent: WatchedPart, change: Change, ancestors: unknown[]): void {
    if (change.type === 'splice') this.#linkAdded(parent, change.index, change.added);
    else if (change.type === 'set' && change.path.length) this.#link(parent, change.path[0], change.value);
    else this.#linkMembers(parent);
    for (const part of this.#met) {
      // A tied parent, such as a database, may have put tied objects in place of the plain ones that it was given.
      if (ancestors.includes(part.source) || (part.stacked && !parent.stacked)) continue;
      this.#linkMembers(part);
      this.#watch.keepFresh(part);
    }
  }

  #linkAdded(parent: WatchedPart, index: number, added: unknown[]): void {
    // An element that was in the array already may still be there, at an index that its link no longer tells.
    const origins = new Map<unknown, number>();
    for (const value of added) {
      const known = isObject(value) && this.#watch.parts.get(value)?.links.from(parent)[0];
      if (known) origins.set(value, known.origin);
    }
    added.forEach((value, step) => this.#link(parent, index + step, value));
    if (!origins.size) return;
    (parent.source as unknown as unknown[]).forEach((value, at) => {
      const outside = at < index || at >= index + added.length;
      if (outside && origins.has(value)) link(this.#watch.partOf(value)!, parent, at, origins.get(value));
    });
  }

  #linkMembers(parent: WatchedPart): void {
    visitMembers(parent.source, (value, key) => this.#link(parent, key, value, false));
  }

  #link(parent: WatchedPart, key: Key | undefined, value: unknown, renew?: boolean): void {
    const part = this.#watch.partOf(value);
    if (!part) return;
    link(part, parent, key, this.#origin, renew);
    this.#meet(part);
  }

  #meet(part: WatchedPart): void {
    // Each survey has an origin of its own, and the one search has none.
    const mark = this.#origin ?? 0;
    if (part.metBy !== mark) this.#met.push(part);
    part.metBy = mark;
  }
}
