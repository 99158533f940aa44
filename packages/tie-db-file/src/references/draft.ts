import { onExit } from '../file/exit.js';
import { afterThisRun } from '../file/synchronous.js';
import type { Container } from '../values/containers.js';
import { lodge, type Branch } from './branch.js';
import { editsBetween, mapValues, perform, shallowCopy, type Edit } from './edit.js';
import { settleSources } from './placement.js';
import type { Row } from './row.js';
import { write } from './write.js';

/** An array that a native method is changing step by step. The steps show in memory, and are saved as one write. */
interface Draft {
  readonly array: Branch;
  readonly row: Row;
  readonly before: Container;
  readonly cancelExit: () => void;
}

const drafts = new Map<Branch, Draft>();

/** Gives the array its contents from before the draft, and returns the edit that brings the draft back. */
function rewind({ array: { data }, before }: Draft): Edit | undefined {
  const [forward] = editsBetween(before, data);
  for (const edit of editsBetween(data, before)) perform(edit, data);
  return forward;
}

function close(draft: Draft): Edit | undefined {
  drafts.delete(draft.array);
  draft.cancelExit();
  draft.array.isDraft = false;
  draft.row.withoutDraft = undefined;
  return rewind(draft);
}

/** Saves the steps so far. If that fails, the array is as it was before the first. */
export function finishDraft(array: Branch): void {
  const edit = array.isDraft ? close(drafts.get(array)!) : undefined;
  if (edit) write(array, edit);
}

export function finishAllDrafts(): void {
  if (drafts.size) for (const array of [...drafts.keys()]) finishDraft(array);
}

export function discardDraft(array: Branch): void {
  if (array.isDraft) close(drafts.get(array)!);
}

/** Does nothing for an array that has no place, since there any step can be made by itself. */
export function beginDraft(array: Branch): void {
  const { row } = array;
  if (!row || array.isDraft) return;
  for (const other of [...drafts.values()]) if (other.row === row) finishDraft(other.array);
  row.home.table.checkWritable();
  array.contents();
  array.original?.catchUp();
  settleSources(array);
  // A method ends by setting the length. These two are for code that only looked like one.
  afterThisRun(finishAllDrafts);
  const draft = { array, row, before: shallowCopy(array.data), cancelExit: onExit(() => finishDraft(array)) };
  drafts.set(array, draft);
  array.isDraft = true;
  // A listener that hears of each step may write elsewhere in the row.
  row.withoutDraft = (encode) => {
    const forward = rewind(draft);
    try {
      return encode();
    } finally {
      if (forward) perform(forward, array.data);
    }
  };
}

export function addToDraft(array: Branch, edit: Edit): void {
  perform(mapValues(edit, lodge), array.data);
}
