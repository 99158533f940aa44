import type { Key } from '@perltie/deep-view';
import { tied } from '@perltie/tie-hash';
import type { Change } from './changes.js';
import { visitMembers } from './contents.js';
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
    for (const part of this.#met) if (!tied(part.source)) this.#linkMembers(part);
  }

  /** Walks what a change has stored in `parent`. */
  adopt(parent: WatchedPart, change: Change, ancestors: unknown[]): void {
    if (change.type === 'splice') change.added.forEach((value, step) => this.#link(parent, change.index + step, value));
    else if (change.type === 'set' && change.path.length) this.#link(parent, change.path[0], change.value);
    else this.#linkMembers(parent);
    for (const part of this.#met) {
      // A tied parent, such as a database, may have put tied objects in place of the plain ones that it was given.
      if (ancestors.includes(part.source) || (tied(part.source) && !tied(parent.source))) continue;
      this.#linkMembers(part);
      this.#watch.keepFresh(part);
    }
  }

  #linkMembers(parent: WatchedPart): void {
    visitMembers(parent.source, (value, key) => this.#link(parent, key, value));
  }

  #link(parent: WatchedPart, key: Key | undefined, value: unknown): void {
    const part = this.#watch.partOf(value);
    if (!part) return;
    link(part, parent, key, this.#origin);
    this.#meet(part);
  }

  #meet(part: WatchedPart): void {
    // Each survey has an origin of its own, and the one search has none.
    const mark = this.#origin ?? 0;
    if (part.metBy !== mark) this.#met.push(part);
    part.metBy = mark;
  }
}
