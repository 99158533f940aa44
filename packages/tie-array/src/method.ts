import type { Binding } from '@perltie/tie/kind';
import type { ArrayHooks } from './hooks.js';

/** What perltie's own classes add to the hooks. */
interface Internals {
  /** Runs a change of many steps, and puts the elements back if it throws. */
  '~undoOnError'?<R>(change: () => R): R;
  /** Called before a property that is no element is set, which no hook would see. */
  '~defining'?(): void;
}

export interface ArrayBinding extends Binding<ArrayHooks & Internals> {
  variable: unknown[];
  negativeIndices?: boolean;
  joining?: boolean;
  logged?: WeakRef<unknown[]>;
}

/** An array method that calls the hooks directly, which spares it a trap and a string conversion for each element. */
export type Method = (binding: ArrayBinding, args: unknown[]) => unknown;

export const native = Array.prototype as unknown as Record<string, (...args: unknown[]) => unknown>;

/** An index argument by JavaScript's rules: cut to an integer, negative from the end, and kept within the size. */
export function resolve(argument: unknown, size: number): number {
  const index = Math.trunc(argument as number) || 0;
  return index < 0 ? Math.max(size + index, 0) : Math.min(index, size);
}
