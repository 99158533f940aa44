/** The longest delay that `setTimeout` takes. */
const LONGEST_DELAY = 2 ** 31 - 1;

/** Lets one holder at a time go ahead, in the order in which they asked. */
export class Turns<Holder> {
  holder: Holder | undefined;
  /** When a holder last got to work. Time in a queue that moves does not count against a timeout. */
  #moved = -Infinity;
  readonly #waiting = new Map<Holder, () => void>();
  #onIdle: (() => void) | undefined;

  /** Notes that the holder has got to work. */
  moved(): void {
    this.#moved = performance.now();
  }

  /** Waits behind the present holder. Gives what is left of `timeout`, or `undefined` if it ran out first. */
  wait(holder: Holder, timeout: number): Promise<number | undefined> {
    const asked = performance.now();
    const left = (): number => Math.max(asked, this.#moved) + timeout - performance.now();
    return new Promise((resolve) => {
      let timer: NodeJS.Timeout | undefined;
      const watch = (): void => {
        if (left() > 0) timer = setTimeout(watch, Math.min(left(), LONGEST_DELAY));
        else if (this.#waiting.delete(holder)) resolve(undefined);
      };
      this.#waiting.set(holder, () => {
        clearTimeout(timer);
        resolve(Math.max(left(), 0));
      });
      watch();
    });
  }

  /** Resolves when the last in the queue has had its turn. It serves one caller at a time. */
  idle(): Promise<void> {
    return new Promise((resolve) => (this.#onIdle = resolve));
  }

  /** Ends the holder's turn. */
  pass(): void {
    const [[next, wake] = []] = this.#waiting;
    this.holder = next;
    if (next) this.#waiting.delete(next);
    (wake ?? this.#onIdle)?.();
  }
}
