import type { Key } from '@perltie/deep-view';
import { tied } from '@perltie/tie-hash';
import type { Change } from './changes.js';
import { dataKeysOf, membersOf } from './contents.js';
import { link } from './places.js';
import type { Watch } from './watch.js';
import type { WatchedPart } from './watched-part.js';

/** One walk over some of the data, which links each object that it meets to its parent. */
export class Survey {
  readonly #met = new Set<WatchedPart>();
  readonly #watch: Watch;
  readonly #origin: number | undefined;

  constructor(watch: Watch, origin?: number) {
    this.#watch = watch;
    this.#origin = origin;
  }

  /** Walks all the data, bar tied objects, which may be too large or too slow. */
  search(): void {
    for (const part of this.#met.add(this.#watch.root)) if (!tied(part.source)) this.#linkMembers(part);
  }

  /** Walks what a change has stored in `parent`, and gives each object of it. */
  *adopt(parent: WatchedPart, change: Change, ancestors: Map<WatchedPart, unknown>): Generator<WatchedPart> {
    if (change.type === 'splice') change.added.forEach((value, step) => this.#link(parent, change.index + step, value));
    else if (change.type === 'set' && change.path.length) this.#link(parent, change.path[0], change.value);
    else this.#linkMembers(parent);
    for (const part of this.#met) {
      // A tied parent, such as a database, may have put tied objects in place of the plain ones that it was given.
      if (ancestors.has(part) || (tied(part.source) && !tied(parent.source))) continue;
      this.#linkMembers(part);
      yield part;
    }
  }

  #linkMembers(parent: WatchedPart): void {
    const { source, shape } = parent;
    if (shape === 'Object' || shape === 'Array') for (const key of dataKeysOf(source)) this.#link(parent, key, source[key]);
    else for (const member of membersOf(source)) this.#link(parent, undefined, member);
  }

  #link(parent: WatchedPart, key: Key | undefined, value: unknown): void {
    const part = this.#watch.partOf(value);
    if (!part) return;
    link(part, parent, key, this.#origin);
    this.#met.add(part);
  }
}
