import { TieStdHash, type HashContents, type Traps } from '@perltie/tie-std-hash';
import { Defaults } from './defaults.js';
import { withoutViews } from './tripwire.js';

const defaults = new WeakMap<object, Defaults>();

/**
 * A hash in which a missing key has a default, for `count[word]++` and `groups[key].push(item)`.
 * Looking adds no key: a default becomes one when it is assigned or changed.
 */
export class TieDefaultHash<V = unknown> extends TieStdHash<V> {
  static override FETCH_EVERY_KEY: boolean | undefined = true;
  static override DATA_DESCRIPTORS: boolean | undefined = true;

  /** `makeDefault` gives the value of a missing key. `contents` are copied. */
  constructor(makeDefault: (key: string) => V, contents?: HashContents<NoInfer<V>>) {
    super(contents);
    if (typeof makeDefault !== 'function') {
      throw new TypeError('TieDefaultHash needs a function that gives the default, such as () => 0');
    }
    defaults.set(this, new Defaults(makeDefault, (key, value) => this.STORE(key, value as V)));
  }

  /** The value under `key`, or else its default. */
  override FETCH(key: string): V | undefined {
    const value = super.FETCH(key);
    return value !== undefined || super.EXISTS(key) ? value : (defaults.get(this)!.of(key) as V);
  }

  override STORE(key: string, value: V): void {
    // First, since the value may hold the key's own default, which must not be stored on the way.
    defaults.get(this)!.forget(key);
    super.STORE(key, withoutViews(value) as V);
  }

  override DELETE(key: string): V | undefined {
    defaults.get(this)!.forget(key);
    return super.DELETE(key);
  }

  override CLEAR(): void {
    defaults.get(this)!.forgetAll();
    super.CLEAR();
  }

  /** `toString` is a key here, so the hash needs another way to become text. An override must keep this trap. */
  override TRAPS(standard: Traps): Partial<Traps> {
    return {
      get(target, key, receiver): unknown {
        const value = standard.get.call(this, target, key, receiver);
        return key === Symbol.toPrimitive ? (value ?? Object.prototype.toString) : value;
      },
    };
  }
}
