import {
  Part,
  STANDS_FOR,
  isObject,
  setterOf,
  shallowCopy,
  unwrap,
  type Key,
  type Owner,
  type Properties,
  type ViewHooks,
} from '@perltie/deep-view';
import type { Traps } from '@perltie/tie-hash';
import { gatheringTraps } from '@perltie/tie-splice-array/kind';
import { changeOfKey, changesSince, holds, spliceBetween, type Change } from './changes.js';
import { Links } from './links.js';
import { link } from './places.js';
import { mayHaveSetters } from './setters.js';
import { Shadow, spanOf, type Span } from './spans.js';
import type { Watch } from './watch.js';

/** An object of the watched data. It makes each change, and tells the watch what came of it. */
export class WatchedPart extends Part {
  readonly links: Links = new Links(this.source);
  /** A shallow copy from just after the object was stored, since `(list ??= []).push(1)` then changes it directly. */
  fresh: Properties | undefined;
  /** The last survey that met this part. */
  metBy: number | undefined;
  readonly #watch: Watch;
  #mayHaveSetters: boolean | undefined;
  #opened: object | undefined;
  #shadow: Shadow | undefined;

  constructor(source: object, watch: Watch) {
    super(source);
    this.#watch = watch;
  }

  get isRoot(): boolean {
    return this === this.#watch.root;
  }

  /** Whether the source is a default that a hash has lent. */
  get isDefault(): boolean {
    return this.source[STANDS_FOR] !== undefined;
  }

  /** The view, which the watch then knows for one of its own. */
  open(owner?: Owner): object {
    if (!this.#opened) this.#watch.parts.set((this.#opened = this.view(owner)), this);
    return this.shape === 'Date' ? this.view() : this.#opened;
  }

  show(value: unknown, key?: Key): unknown {
    const part = this.#watch.partOf(value);
    if (!part) return value;
    // A getter that ran on a view has given a view, which has its own place.
    if (part.source !== value) return value;
    const { latest } = part.links;
    const held = key !== undefined || this.shape !== 'Array';
    if (held && (latest?.parent !== this || latest.key !== key)) link(part, this, key);
    this.#watch.catchUp(part);
    return part.open();
  }

  sourceOf(value: unknown): unknown {
    return this.#watch.parts.get(value as object)?.source ?? value;
  }

  willChange(): void {}

  /** A tied array's class may sort or drop elements, so the steps of a native method must reach it as one change. */
  override moreTraps(hooks: ViewHooks, traps: Traps): Partial<Traps> {
    // So it is with a database's array, which has methods of its own.
    const takesWhole = this.shape === 'Array' && (this.stacked || this.source.splice !== Array.prototype.splice);
    return takesWhole ? gatheringTraps(hooks, traps) : {};
  }

  /** Forgets one place in an array from which this part was removed. */
  left(array: WatchedPart): void {
    const gone = this.links.from(array).find((old) => !this.links.holds(old));
    this.links.keep((old) => old !== gone);
  }

  /** Takes out the views that were put in directly. */
  unwrapContents(): void {
    this.#unwrap(this.source);
  }

  override put(key: Key, value: unknown): void {
    const setter = (this.#mayHaveSetters ??= mayHaveSetters(this)) && setterOf(this.source, key);
    if (setter && this.runSetter(setter, value)) return;
    const stored = this.#unwrap(value);
    const apply = (): void => super.put(key, stored);
    if (key !== 'length' || this.shape !== 'Array') return this.#changeKey(key, stored, apply);
    const size = this.source.length as number;
    const wanted = Number(value);
    this.#changeSpan(wanted <= size ? [wanted, size, []] : [size, size], apply);
  }

  override remove(key: Key): void {
    this.#changeKey(key, undefined, () => super.remove(key));
  }

  override change(method: string, args: unknown[]): unknown {
    // It copies elements that may never have been read, and whose first places would then be unknown.
    if (method === 'copyWithin')
      (this.source as unknown as unknown[]).forEach((value, index) => this.show(value, index));
    const given = args.map((value) => this.#unwrap(value));
    let result: unknown;
    const apply = (): void => void (result = super.change(method, given));
    if (this.shape === 'Array') this.#changeSpan(spanOf(method, given, this.source.length as number), apply);
    else {
      this.#watch.report(this, () => {
        const before = shallowCopy(this.source);
        apply();
        return changesSince(before, this.source);
      });
    }
    return result;
  }

  #unwrap(value: unknown): unknown {
    return isObject(value) ? unwrap(value, (member) => this.sourceOf(member)) : value;
  }

  #changeKey(key: Key, value: unknown, apply: () => void): void {
    const { source } = this;
    this.#report(
      typeof key === 'number' ? [key, Math.min(key + 1, Math.max(key, source.length as number)), [value]] : undefined,
      () => {
        const had = holds(source, key);
        const previous = had ? source[key] : undefined;
        apply();
        return changeOfKey(source, key, had, previous);
      },
    );
  }

  #changeSpan(span: Span, apply: () => void): void {
    const array = this.source as unknown as unknown[];
    const [from, to] = span;
    this.#report(span, () => {
      const size = array.length;
      const before = array.slice(from, to);
      apply();
      return spliceBetween(before, array.slice(from, to + array.length - size), from);
    });
  }

  #report(span: Span | undefined, apply: () => Change[]): void {
    const array = this.source as unknown as unknown[];
    this.#watch.report(
      this,
      span && this.stacked ? () => (this.#shadow ??= new Shadow()).check(array, span, apply) : apply,
    );
  }
}
