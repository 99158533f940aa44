import { Draft, type Spliceable } from './draft.js';
import type { NativeRun } from './native-run.js';

/** Decides which writes to an array belong together. */
export class Gatherer {
  run: NativeRun | undefined;
  draft: Draft | undefined;
  /** Whether the draft is that of a method called on the variable, and so ends when the method returns. */
  inMethod = false;
  /** The number of elements in the draft at which an unannounced method is done. */
  #writes = 0;
  /** Set while the class has kept another number of elements than a native method believes it has stored. */
  #misled: { believed: number; actual: number } | undefined;
  readonly #array: Spliceable;

  constructor(array: Spliceable) {
    this.#array = array;
  }

  /** Commits what is held back, unless a method is still at work. */
  settle(): void {
    const { draft } = this;
    if (this.inMethod) return;
    this.run = this.draft = this.#misled = undefined;
    draft?.commit();
  }

  during<R>(method: () => R): R {
    if (this.inMethod) return method();
    this.settle();
    const draft = (this.draft = new Draft(this.#array));
    this.inMethod = true;
    let result: R;
    try {
      result = method();
    } finally {
      this.inMethod = false;
      this.draft = undefined;
    }
    draft.commit();
    return result;
  }

  /** A native method reads nothing that it has written. */
  beforeRead(index: number): void {
    if (this.draft?.written.has(index)) this.settle();
  }

  /** A read has thrown, which ends the method. The half of its work that is done must not reach the class. */
  failed(): void {
    if (!this.inMethod) this.draft = undefined;
  }

  store(index: number, value: unknown, directly: (index: number) => void): void {
    if (!this.draft) this.#open(this.run?.writesAfterStore(index, value));
    const { draft } = this;
    if (draft) {
      draft.write(index, value);
      if (this.inMethod || draft.written.size < this.#writes) return;
      this.settle();
      this.#expect(draft.size);
    } else {
      const size = this.#array.FETCHSIZE();
      const believed = this.#believed(size);
      directly(index === believed ? size : index);
      this.#expect(Math.max(believed, index + 1));
    }
  }

  delete(index: number, directly: () => void): void {
    if (!this.draft) this.#open(this.run?.shrinksAfterDelete(index) ? Infinity : 0);
    if (!this.draft) directly();
    else if (index < this.draft.size) this.draft.delete(index, directly);
  }

  resize(size: number, directly: () => void): void {
    const { draft } = this;
    // A native method sets a valid length, and last of all.
    if (draft && size === size >>> 0 && (this.inMethod || size <= draft.size)) {
      draft.size = size;
      return this.settle();
    }
    const misled = size === this.#misled?.believed && size === this.#believed(this.#array.FETCHSIZE());
    this.settle();
    if (!misled) directly();
  }

  #open(writes: number | undefined): void {
    this.run = undefined;
    if (!writes) return;
    const draft = (this.draft = new Draft(this.#array));
    this.#writes = writes;
    // Where no last step comes, as in `copyWithin`, the next use of the array ends the draft, or else this does.
    void Promise.resolve().then(() => this.draft === draft && this.settle());
  }

  #believed(size: number): number {
    return this.#misled?.actual === size ? this.#misled.believed : size;
  }

  /** A native `push` goes on at the end that it believes in, where a class that drops values would get a gap. */
  #expect(believed: number): void {
    const actual = this.#array.FETCHSIZE();
    this.#misled = actual === believed ? undefined : { believed, actual };
  }
}
