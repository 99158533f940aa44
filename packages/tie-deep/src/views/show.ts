import { catchUp, catchUpAt } from '../engine/fresh.js';
import { reach } from '../engine/links.js';
import type { Part } from '../engine/records.js';

/** The view of a part, which is made on first use. */
export function viewOf(part: Part): object {
  const { tie, fresh } = part;
  if (fresh && !fresh.isLookedAt && !tie.calling) catchUp(part);
  const view = (part.view ??= tie.makeView(part));
  // `new Date(view)` and `Intl` call no method, and read the view's own time.
  if (part.shape === 'Date') Date.prototype.setTime.call(view, +part.source);
  return view;
}

/** What a view hands out for a value whose place it does not know, such as one that it has removed. */
export function showLoose({ tie }: Part, value: unknown): unknown {
  const part = tie.partOf(value);
  return part ? viewOf(part) : value;
}

/** What a view hands out for the value under one of its keys. */
export function show(parent: Part, value: unknown, key: unknown, isEntry?: boolean): unknown {
  const part = parent.tie.partOf(value);
  if (!part) return value;
  if (parent.fresh && !parent.tie.calling) catchUpAt(parent, key, isEntry);
  const { link } = part;
  if (link?.parent !== parent || link.key !== key) reach(part, parent, key);
  return viewOf(part);
}
