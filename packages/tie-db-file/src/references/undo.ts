import type { Journal } from '../file/journal.js';
import type { Container } from '../values/containers.js';
import { perform, type Edit } from './edit.js';

/** The way back from some steps in memory. */
export class Undo {
  readonly #steps: (() => void)[] = [];

  /** Runs `work`. Its steps are taken back if it throws, or if a transaction that is open on `journal` rolls back. */
  static run<Result>(journal: Journal | undefined, work: (undo: Undo) => Result): Result {
    const undo = new Undo();
    try {
      const result = work(undo);
      for (const step of undo.#steps) journal?.onRollback(step);
      return result;
    } catch (error) {
      for (const step of undo.#steps.reverse()) step();
      throw error;
    }
  }

  add(step: () => void): void {
    this.#steps.push(step);
  }

  set<Target, Field extends keyof Target>(target: Target, field: Field, value: Target[Field]): void {
    const before = target[field];
    target[field] = value;
    this.add(() => (target[field] = before));
  }

  perform(edit: Edit, container: Container): void {
    this.add(perform(edit, container));
  }
}
