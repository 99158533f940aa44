import { tied, type LifeCycleHooks, type Traps } from '@perltie/tie';
import { put } from '@perltie/tie/kind';
import { collectionView } from './collection-view.js';
import type { Properties } from './contents.js';
import { shapeOf, type Shape } from './shapes.js';
import { tiedView, type ViewHooks } from './tied-view.js';

/** An array's indices are numbers. */
export type Key = string | number | symbol;

/** The object that `tied` gives for the outermost view, and whose life-cycle hooks `untie` calls. */
export type Owner = LifeCycleHooks;

/** The view of a default gives its source under this key, so that a watch still knows it once it is stored. */
export const STANDS_FOR: unique symbol = Symbol.for('perltie.standsFor');

/** How many changes have been tried through any view. */
let attempts = 0;

/** An accessor that uses a private field throws a TypeError on a view. It may run again unless it has tried a change. */
const needsSource = (error: unknown, attemptsBefore: number): boolean =>
  attempts === attemptsBefore && (error as Error | undefined)?.name === 'TypeError';

/** One object of the data and its view. Every read and change of the view comes here; a subclass gives them a meaning. */
export abstract class Part {
  readonly source: Properties;
  readonly shape: Shape | undefined;
  /** Whether the source is tied itself. */
  readonly stacked: boolean;
  #view: object | undefined;

  constructor(source: object) {
    this.source = source as Properties;
    this.shape = shapeOf(source);
    this.stacked = !!tied(source);
  }

  /** What the view hands out for a value of the source. A member of a Map or Set has no key. */
  abstract show(value: unknown, key?: Key): unknown;

  /** The source of one of these views, or any other value as it is. */
  abstract sourceOf(value: unknown): unknown;

  /** Called before each change, with the key if the change is to one. */
  abstract willChange(key?: Key): void;

  /** Traps to lay over those of the view. */
  moreTraps?(hooks: ViewHooks, traps: Traps): Partial<Traps>;

  /** The view, which is made on first use. */
  view(owner?: Owner): object {
    const { shape } = this;
    this.#view ??= shape === 'Object' || shape === 'Array' ? tiedView(this, owner) : collectionView(this);
    // `new Date(view)` and `Intl` call no method, and read the view's own time.
    if (shape === 'Date') Date.prototype.setTime.call(this.#view, +this.source);
    return this.#view;
  }

  /** Reads a property. A getter runs on the view, so that what it touches is seen. */
  get(key: Key): unknown {
    const { source } = this;
    if (this.stacked) return source[key];
    const before = attempts;
    try {
      return Reflect.get(source, key, this.#view);
    } catch (error) {
      if (!needsSource(error, before)) throw error;
      return source[key];
    }
  }

  /** Runs a setter on the view. False if it needs the source instead. */
  runSetter(setter: (value: unknown) => void, value: unknown): boolean {
    const before = attempts;
    try {
      setter.call(this.#view, value);
      return true;
    } catch (error) {
      if (!needsSource(error, before)) throw error;
      return false;
    }
  }

  attempt(key?: Key): void {
    attempts++;
    this.willChange(key);
  }

  put(key: Key, value: unknown): void {
    this.attempt(key);
    if (this.stacked) this.source[key] = this.sourceOf(value);
    else put(this.source, key, this.sourceOf(value));
  }

  remove(key: Key): void {
    this.attempt(key);
    delete this.source[key];
  }

  /** Calls a method that changes an array, Map, Set or Date. */
  change(method: string, args: unknown[]): unknown {
    this.attempt();
    return Reflect.apply(
      this.source[method] as () => unknown,
      this.source,
      args.map((value) => this.sourceOf(value)),
    );
  }
}
