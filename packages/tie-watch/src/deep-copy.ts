import { isObject, replaceMembers, shallowCopy, shapeOf } from '@perltie/deep-view';

/** A copy at any depth, with the same sharing and cycles. Objects that are to be `kept` stand for themselves. */
export function deepCopy<V>(value: V, kept: readonly unknown[] = []): V {
  if (!isObject(value) || !shapeOf(value) || kept.includes(value)) return value;
  const top = shallowCopy(value);
  // A list and not recursion, since data may be deeper than the stack. Most values are flat, and need no table.
  const unfinished = [top];
  let copies: Map<unknown, unknown> | undefined;
  const copyOf = (member: unknown): unknown => {
    if (!shapeOf(member) || kept.includes(member)) return member;
    copies ??= new Map([[value, top]]);
    if (!copies.has(member)) copies.set(member, (unfinished[unfinished.length] = shallowCopy(member as object)));
    return copies.get(member);
  };
  for (const copy of unfinished) replaceMembers(copy, copyOf);
  return top as V;
}
