import { AsyncLocalStorage } from 'node:async_hooks';
import { types } from 'node:util';
import { TieError } from '@perltie/tie-hash';

// A function that returns a promise is found out only after it has begun. Its transaction is rolled back, but the
// rest of it still runs later, so each call is tracked in order that its later writes can be refused.

interface Call {
  readonly outer: Call | undefined;
  abandoned: boolean;
}

const origin = new AsyncLocalStorage<Call>();
let running: Call | undefined;
let anyAbandoned = false;
let stopQueued = false;

const refusal = (detail: string): TieError =>
  new TieError('ASYNC_TRANSACTION', `A transaction function must be synchronous, not async: ${detail}`);

/** Tracking slows down every promise in the process, so it is on only while it is needed. */
function stopTrackingSoon(): void {
  if (stopQueued) return;
  stopQueued = true;
  queueMicrotask(() => {
    stopQueued = false;
    if (!anyAbandoned) origin.disable();
  });
}

/** Refuses, before it runs, a function that is sure not to finish in one go. */
export function checkSynchronous(work: unknown): void {
  if (typeof work !== 'function') throw new TypeError(`transaction needs a function, not ${typeof work}`);
  if (types.isAsyncFunction(work) || types.isGeneratorFunction(work)) throw refusal('it was not called');
}

/** Calls `work`, and throws if it returns a promise. */
export function callSynchronous<Result>(work: () => Result): Result {
  const call: Call = (running = { outer: running, abandoned: false });
  try {
    const result = origin.run(call, work);
    if (typeof (result as PromiseLike<unknown> | undefined)?.then !== 'function') return result;
    call.abandoned = anyAbandoned = true;
    // It rejects at its next write, and the caller, who never receives it, has been told already.
    if (types.isPromise(result)) result.catch(() => {});
    throw refusal('it returned a promise, so its writes were rolled back');
  } finally {
    running = call.outer;
    stopTrackingSoon();
  }
}

/** Runs `task` when the present synchronous run is over. What it throws is an unhandled rejection. */
export function afterThisRun(task: () => void): void {
  // The task is no part of a transaction function that happens to be running now. Fake timers leave promises alone.
  void Promise.resolve().then(() => (anyAbandoned ? origin.exit(task) : task()));
}

/** Throws in code that continues a function whose transaction was rolled back for returning a promise. */
export function checkNotAbandoned(): void {
  for (let call = anyAbandoned ? origin.getStore() : undefined; call; call = call.outer) {
    if (call.abandoned) throw refusal('this write comes after its transaction was rolled back');
  }
}
