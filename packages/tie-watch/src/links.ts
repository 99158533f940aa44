import { STANDS_FOR, membersOf, type Key } from '@perltie/deep-view';
import type { WatchedPart } from './watched-part.js';

/** Where a part was seen. It may have moved since, so a link is checked whenever it is used. */
export interface Link {
  readonly parent: WatchedPart;
  /** None in a Map or Set. */
  key: Key | undefined;
  /** The change that put it there, or 0. Places from one change share one object in a copy, and so count as one. */
  origin: number;
}

/** More links than this are looked up by their parent. */
const FEW = 8;

/** The links of one part. */
export class Links {
  all: Link[] = [];
  /** The way by which the part was last reached. */
  latest: Link | undefined;
  #byParent: Map<WatchedPart, Link[]> | undefined;
  readonly #source: WatchedPart['source'];

  constructor(source: WatchedPart['source']) {
    this.#source = source;
  }

  from(parent: WatchedPart): Link[] {
    if (this.all.length <= FEW) return this.all.filter((link) => link.parent === parent);
    if (!this.#byParent) {
      this.#byParent = new Map();
      for (const link of this.all) this.#index(link);
    }
    return this.#byParent.get(parent) ?? [];
  }

  holds({ parent, key }: Link): boolean {
    const source = this.#source;
    if (key === undefined) return membersOf(parent.source).includes(source);
    const found = parent.source[key];
    return found === source || (found !== undefined && found === source[STANDS_FOR]);
  }

  /** Notes that the part is at `key` in `parent`. A known link takes the origin only on `renew`. True if it is new. */
  note(parent: WatchedPart, key: Key | undefined, origin?: number, renew: boolean = true): boolean {
    const known = this.from(parent);
    const old = known.find((link) => link.key === key) ?? known.find((link) => !this.holds(link));
    const link = (this.latest = old ?? { parent, key, origin: 0 });
    link.key = key;
    if (!old || renew) link.origin = origin ?? link.origin;
    if (old) return false;
    this.all.push(link);
    this.#index(link);
    return true;
  }

  keep(wanted: (link: Link) => boolean): void {
    const kept = this.all.filter(wanted);
    if (kept.length === this.all.length) return;
    this.all = kept;
    this.#byParent = undefined;
    if (!kept.includes(this.latest!)) this.latest = kept[0];
  }

  /** Whether a link holds, if need be after following its element to a new index. */
  mend(link: Link): boolean {
    if (this.holds(link)) return true;
    const array = link.parent.source;
    if (!Array.isArray(array)) return false;
    const taken = new Set(this.from(link.parent).map(({ key }) => key));
    let index = array.indexOf(this.#source);
    while (index >= 0 && taken.has(index)) index = array.indexOf(this.#source, index + 1);
    link.key = index;
    return index >= 0;
  }

  #index(link: Link): void {
    const known = this.#byParent?.get(link.parent);
    if (known) known.push(link);
    else this.#byParent?.set(link.parent, [link]);
  }
}
