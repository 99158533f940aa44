import { tied, type LifeCycleHooks } from '@perltie/tie';
import { collectionView } from './collection-view.js';
import { shapeOf, type Shape } from './shapes.js';
import { tiedView } from './tied-view.js';

/** An array's indices are numbers. */
export type Key = string | number | symbol;

export type Source = Record<Key, unknown>;

/** The object that `tied` gives for the outermost view, and whose life-cycle hooks `untie` calls. */
export type Owner = LifeCycleHooks;

/** The view of a default gives its source under this key, so that a watch still knows it once it is stored. */
export const STANDS_FOR: unique symbol = Symbol.for('perltie.standsFor');

/** One object of the data and its view. Every read and change of the view comes here; a subclass gives them a meaning. */
export abstract class Part {
  readonly source: Source;
  readonly shape: Shape | undefined;
  #view: object | undefined;

  constructor(source: object) {
    this.source = source as Source;
    this.shape = shapeOf(source);
  }

  /** What the view hands out for a value of the source. A member of a Map or Set has no key. */
  abstract show(value: unknown, key?: Key): unknown;

  /** The source of one of these views, or any other value as it is. */
  abstract sourceOf(value: unknown): unknown;

  /** Called before each change, with the key if the change is to one. */
  abstract willChange(key?: Key): void;

  /** The view, which is made on first use. */
  view(owner?: Owner): object {
    return (this.#view ??= this.shape === 'Object' || this.shape === 'Array' ? tiedView(this, owner) : collectionView(this));
  }

  put(key: Key, value: unknown): void {
    this.willChange(key);
    const { source } = this;
    const stored = this.sourceOf(value);
    // As in any tied hash, `__proto__` is a key like the others.
    if (key !== '__proto__' || tied(source)) source[key] = stored;
    else Object.defineProperty(source, key, { value: stored, writable: true, enumerable: true, configurable: true });
  }

  remove(key: Key): void {
    this.willChange(key);
    delete this.source[key];
  }

  /** Calls a method that changes an array, Map, Set or Date. */
  change(method: string, args: unknown[]): unknown {
    this.willChange();
    return Reflect.apply(this.source[method] as () => unknown, this.source, args.map((value) => this.sourceOf(value)));
  }
}
