import { TieStdArray } from '@perltie/tie-std-array';
import { TieStdHash, tie } from '@perltie/tie-std-hash';
import { TieStdScalar } from '@perltie/tie-std-scalar';
import { reactive } from '@vue/reactivity';
import onChange from 'on-change';
import { proxy } from 'valtio/vanilla';
import { heapUsed, printTable } from './isolate.js';
import { cost, figure, medianOfPasses, sink, yardstickNanoseconds } from './timing.js';

const COUNT = 50_000;

const forward: ProxyHandler<object> = { get: Reflect.get };

const makers: Record<string, () => object> = {
  'bare Proxy': () => new Proxy({}, forward),
  'tie(TieStdHash)': () => tie(TieStdHash),
  'tie(TieStdArray)': () => tie(TieStdArray),
  'tie(TieStdScalar)': () => tie(TieStdScalar),
  'on-change': () => onChange({}, () => {}),
  valtio: () => proxy({}),
  '@vue/reactivity': () => reactive({}),
};

/** The cost of making one empty variable, and the bytes that it holds. */
export function measure(subject: string): [number, number] {
  const kept = new Array<object | undefined>(COUNT).fill(undefined);
  const before = heapUsed();
  for (let i = 0; i < COUNT; i++) kept[i] = makers[subject]();
  sink.last = kept;
  const bytes = (heapUsed() - before) / COUNT;
  return [cost(makers[subject]), bytes];
}

export default function compareCreation(): void {
  const results = [...medianOfPasses(import.meta.url, Object.keys(makers))];
  const [, [bareTime, bareBytes]] = results[0];
  const unit = yardstickNanoseconds();
  printTable(
    'Making one empty variable',
    ['subject', 'ns', 'relative', 'bytes', 'relative'],
    results.map(([name, [time, bytes]]) => [
      name,
      ...[time * unit, time / bareTime, bytes, bytes / bareBytes].map(figure),
    ]),
  );
}
