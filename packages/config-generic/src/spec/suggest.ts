import { excerpt } from '../basics/errors.js';

/** Edits from `a` to `b`, where swapping two neighbours counts as one. */
function distance(a: string, b: string): number {
  let before: number[] = [];
  let last = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 1; row <= a.length; row++) {
    const current = [row];
    for (let column = 1; column <= b.length; column++) {
      const swapped = a[row - 1] === b[column - 2] && a[row - 2] === b[column - 1];
      current[column] = Math.min(
        last[column] + 1,
        current[column - 1] + 1,
        last[column - 1] + (a[row - 1] === b[column - 1] ? 0 : 1),
        swapped ? before[column - 2] + 1 : Infinity,
      );
    }
    before = last;
    last = current;
  }
  return last[b.length];
}

/** `; did you mean X?` for the known name nearest to `name`, or nothing if none is near. */
export function suggest(name: string, known: Iterable<string>): string {
  let best: string | undefined;
  let limit = Math.max(2, Math.ceil(name.length / 3));
  for (const candidate of known) {
    if (Math.abs(candidate.length - name.length) > limit) continue;
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits > limit || edits >= Math.max(name.length, candidate.length)) continue;
    best = candidate;
    limit = edits - 1;
  }
  return best === undefined ? '' : `; did you mean ${excerpt(best)}?`;
}
