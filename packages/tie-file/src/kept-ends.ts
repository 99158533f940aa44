import type { BlockList } from './storage/block-list.js';

/**
 * The end that each of `values` inherits when they replace `length` lines, or `undefined` for a new line. If they only
 * drop some of those lines, or only add to them, each line that stays keeps its own. Otherwise ends go by position.
 */
export function keptEnds(
  lines: BlockList,
  offset: number,
  length: number,
  values: readonly unknown[],
): (string | undefined)[] {
  const ends: (string | undefined)[] = [];
  /** How many lines are yet to be dropped or, if negative, added. */
  let surplus = length - values.length;
  for (let old = 0; ends.length < values.length;) {
    if (old < length && values[ends.length] === lines.text(offset + old)) {
      ends.push(lines.end(offset + old++));
    } else if (surplus > 0) {
      surplus--;
      old++;
    } else if (surplus < 0) {
      surplus++;
      ends.push(undefined);
    } else {
      return Array.from(values, (_, index) => (index < length ? lines.end(offset + index) : undefined));
    }
  }
  return ends;
}
