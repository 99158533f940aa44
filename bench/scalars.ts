import { TieStdScalar, tie } from '@perltie/tie-std-scalar';
import { ref } from '@vue/reactivity';
import { printTable } from './isolate.js';
import { cost, figure, medianOfPasses, yardstickNanoseconds } from './timing.js';

class HandWritten {
  #value = 0;
  get value(): number {
    return this.#value;
  }
  set value(value: number) {
    this.#value = value;
  }
}

const makers: Record<string, () => { value: number }> = {
  'hand-written accessor': () => new HandWritten(),
  perltie: () => tie(TieStdScalar, 0),
  '@vue/reactivity': () => ref(0),
};

/** The cost of a read and of a write. Going over many scalars stops the engine from hoisting the access. */
export function measure(subject: string): number[] {
  const scalars = Array.from({ length: 100 }, makers[subject]);
  const read = (): number => {
    let sum = 0;
    for (const scalar of scalars) sum += scalar.value;
    return sum;
  };
  const write = (): void => {
    for (const scalar of scalars) scalar.value = 1;
  };
  return [read, write].map((work) => cost(work) / scalars.length);
}

export default function compareScalars(): void {
  const [[, peer], ...others] = medianOfPasses(import.meta.url, Object.keys(makers));
  const unit = yardstickNanoseconds();
  printTable(
    'Scalars: time relative to a hand-written accessor',
    ['operation', 'accessor, ns', 'target', ...others.map(([name]) => name)],
    ['read', 'write'].map((name, i) => [
      name,
      figure(peer[i] * unit),
      2,
      ...others.map(([, times]) => figure(times[i] / peer[i])),
    ]),
  );
}
