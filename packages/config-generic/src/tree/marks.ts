import { keyOf, type Syntax } from '../basics/dialect.js';
import type { SectionNode } from './node.js';

/** Marked names by their key. The spelling is kept for when a section moves to a dialect in which case matters. */
export type Marks = ReadonlyMap<string, string>;

export const createMarks = (names: Iterable<string>, syntax: Syntax | undefined): Marks =>
  new Map(Array.from(names, (name) => [keyOf(name, syntax), name]));

export const isMarked = ({ body, file }: SectionNode, name: string): boolean =>
  body.marks?.has(keyOf(name, file?.syntax)) ?? false;

export function setMark(section: SectionNode, name: string, marked: boolean): void {
  if (isMarked(section, name) === marked) return;
  const { body, file } = section;
  const marks = new Map(body.marks);
  if (marked) marks.set(keyOf(name, file?.syntax), name);
  else marks.delete(keyOf(name, file?.syntax));
  body.marks = marks;
  body.revision++;
}

/** Adds marks that are keyed for `syntax`. */
export function addMarks(section: SectionNode, marks: Marks, syntax: Syntax): void {
  if (!marks.size || section.body.marks === marks) return;
  if (!section.body.marks && section.file?.syntax === syntax) {
    section.body.marks = marks;
    section.body.revision++;
  } else {
    for (const name of marks.values()) setMark(section, name, true);
  }
}
