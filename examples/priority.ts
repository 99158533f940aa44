import { getPriority, setPriority } from 'node:os';
import { TieScalar, tie } from '@perltie/tie-scalar';

/** A process's priority as a scalar, from -20 (most urgent) to 19. */
export class Priority extends TieScalar<number> {
  readonly #pid: number;

  constructor(pid: number = process.pid) {
    super();
    this.#pid = pid;
  }

  FETCH(): number {
    return getPriority(this.#pid);
  }

  STORE(priority: number): void {
    setPriority(this.#pid, Math.max(-20, Math.min(priority, 19)));
  }
}

export function showPriority(): void {
  const priority = tie(Priority);
  console.log(`this process runs at ${priority}`);
  priority.value += 1;
  console.log(`after priority.value += 1, the system says ${getPriority()}`);
}
