import { TieWatch, snapshot, tie } from '@perltie/tie-watch';
import { proxy, snapshot as valtioSnapshot } from 'valtio/vanilla';
import { printTable } from './isolate.js';
import { cost, figure, medianOfPasses, yardstickNanoseconds } from './timing.js';

interface State {
  rows: { id: number; count: number }[];
}

const SIZES = [1000, 10_000];

const subjects: Record<string, [make: (state: State) => State, take: (state: State) => unknown]> = {
  TieWatch: [(state) => tie(TieWatch, state), snapshot],
  valtio: [proxy, valtioSnapshot],
};

/** The cost of one write and a snapshot, at each size. */
export function measure(subject: string): number[] {
  const [make, take] = subjects[subject];
  return SIZES.map((size) => {
    const state = make({ rows: Array.from({ length: size }, (_, id) => ({ id, count: 0 })) });
    let turn = 0;
    return cost(() => {
      state.rows[turn++ % size].count++;
      return take(state);
    });
  });
}

export default function compareSnapshots(): void {
  const [ours, peer] = medianOfPasses(import.meta.url, Object.keys(subjects)).values();
  const unit = yardstickNanoseconds() / 1000;
  printTable(
    'A write and a snapshot: time relative to valtio; the target is 1',
    ['rows', 'valtio, µs', 'TieWatch'],
    SIZES.map((size, i) => [
      size,
      figure(peer[i] * unit),
      figure(ours[i] / peer[i]) + (ours[i] > peer[i] ? ' (miss)' : ''),
    ]),
  );
}
