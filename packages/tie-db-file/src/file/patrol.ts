import timers from 'node:timers';
import { onExit } from './exit.js';
import { afterThisRun } from './synchronous.js';

// Taken now, since a test's fake timers would never run out of a timer that sets itself again.
const { setTimeout, clearTimeout } = timers;

const SHORTEST_PAUSE = 500;

/** Does a round twice a second, and a last one as the process ends. It keeps neither that nor its owner alive. */
export class Patrol {
  readonly #round: (isLast: boolean) => void;
  readonly #share: number;
  #stop: (() => void) | undefined;

  /** Rounds come less often if they would take more than `share` of the time. */
  constructor(share: number, round: (isLast: boolean) => void) {
    this.#share = share;
    this.#round = round;
  }

  start(): void {
    this.#stop ??= Patrol.#run(new WeakRef(this));
  }

  stop(): void {
    this.#stop?.();
    this.#stop = undefined;
  }

  /** Static, so that the timer holds the patrol only through `held`. Returns a function that stops it. */
  static #run(held: WeakRef<Patrol>): () => void {
    const timerFor = (pause: number): NodeJS.Timeout => setTimeout(afterThisRun, pause, () => round(false)).unref();
    const cancelExit = onExit(() => round(true));
    let timer = timerFor(SHORTEST_PAUSE);

    function round(isLast: boolean): void {
      const patrol = held.deref();
      if (!patrol) return stop();
      const start = performance.now();
      patrol.#round(isLast);
      if (patrol.#stop === stop)
        timer = timerFor(Math.max((performance.now() - start) / patrol.#share, SHORTEST_PAUSE));
    }

    function stop(): void {
      clearTimeout(timer);
      cancelExit();
    }

    return stop;
  }
}
