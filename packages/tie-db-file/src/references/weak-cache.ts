import { Script, createContext, type Context } from 'node:vm';

// Each time about this many bytes have entered a cache, what is no longer in use is let go.
const TIDY_EVERY = 1 << 20;
const BYTES_PER_ENTRY = 500;
// Entries in use that one tidying passes over. A cache then holds a few dead entries for each live one at most.
const LIVE_PER_TIDY = 256;

let checkpoint: [Script, Context] | undefined;

/**
 * The engine holds the target of every new WeakRef until the next microtask checkpoint, so a synchronous loop over
 * a million rows would hold a million values. A context with a queue of its own reaches a checkpoint on demand,
 * and runs none of the program's microtasks. README.md says why nothing else will do.
 */
function releaseWeakTargets(): void {
  checkpoint ??= [new Script(''), createContext({}, { microtaskMode: 'afterEvaluate' })];
  checkpoint[0].runInContext(checkpoint[1]);
}

/** A map that keeps each value only for as long as something else does. */
export class WeakCache<Value extends object> {
  readonly #entries = new Map<string, WeakRef<Value>>();
  #added = 0;

  get(key: string): Value | undefined {
    return this.#entries.get(key)?.deref();
  }

  /** `size` is a rough count of the bytes that `value` holds. */
  set(key: string, value: Value, size: number): void {
    if ((this.#added += size + BYTES_PER_ENTRY) > TIDY_EVERY) this.#tidy();
    this.#entries.set(key, new WeakRef(value));
  }

  delete(key: string): void {
    this.#entries.delete(key);
  }

  keys(): string[] {
    return [...this.#entries.keys()];
  }

  /** Drops dead entries, oldest first. A FinalizationRegistry would not get to run during a synchronous loop. */
  #tidy(): void {
    const live: [string, WeakRef<Value>][] = [];
    for (const entry of this.#entries) {
      this.#entries.delete(entry[0]);
      if (entry[1].deref() && live.push(entry) === LIVE_PER_TIDY) break;
    }
    for (const [key, value] of live) this.#entries.set(key, value);
    this.#added = 0;
    releaseWeakTargets();
  }
}
