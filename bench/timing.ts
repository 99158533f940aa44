import { isolate } from './isolate.js';

/** Where results go, so that the engine cannot drop the work. */
export const sink: { last?: unknown } = {};

/** Nanoseconds for one call of `work`: the best of several rounds, since noise only ever adds time. */
export function nanoseconds(work: () => unknown): number {
  const round = (calls: number): number => {
    const start = performance.now();
    for (let i = 0; i < calls; i++) sink.last = work();
    return performance.now() - start;
  };
  let calls = 1;
  while (round(calls) < 8) calls *= 2;
  return (Math.min(...Array.from({ length: 8 }, () => round(calls))) * 1e6) / calls;
}

/**
 * The lowest of each figure that a module's `measure` gives for each subject, over three processes.
 * The subjects take turns, so a slow spell of the machine does not fall on one of them.
 */
export function bestOfPasses(moduleUrl: string, subjects: string[]): Map<string, number[]> {
  const best = new Map<string, number[]>();
  for (const subject of [...subjects, ...subjects, ...subjects]) {
    const figures = isolate<number[]>(moduleUrl, 'measure', subject);
    best.set(subject, figures.map((value, i) => Math.min(value, best.get(subject)?.[i] ?? value)));
  }
  return best;
}

/** A figure with three significant digits. */
export const figure = (value: number): string => `${Number(value.toPrecision(3))}`;
