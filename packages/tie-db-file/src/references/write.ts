import { checkedLength } from '@perltie/tie/kind';
import type { Branch } from './branch.js';
import { keyAt, type Edit } from './edit.js';
import { intakeFor } from './originals.js';
import { save } from './save.js';

/** Makes and saves an edit that the program has asked for. */
export function write(branch: Branch, edit: Edit): void {
  const key = keyAt(edit, 0);
  const isProperty = 'key' in edit;
  const lookup = isProperty ? branch.lookups.take(key) : 'none';
  const occupant = isProperty ? branch.child(branch.data[key]) : undefined;
  const [made] = save(
    branch,
    [edit],
    intakeFor(edit.values, branch.row?.home.table, { site: branch, key, lookup, occupant }),
  );
  branch.original?.echo(made);
}

/** The edit for `branch[key] = value`. */
export function assignment({ data }: Branch, key: string | symbol, value: unknown): Edit {
  if (key !== 'length' || !Array.isArray(data)) return { key, values: [value] };
  const length = checkedLength(+(value as number));
  return length > data.length ? { key, values: [length] } : { offset: length, count: data.length - length, values: [] };
}
