import { childrenOf, isSection, pitfallsOf, type Node } from '@perltie/config-generic/kind';
import type { Fault } from './reading.js';

/** What looks like a comment and is not. The parser only warns, but its words must not end up in a typed value. */
export function findFalseComment(node: Node): Fault | undefined {
  const isSuspect =
    node.name.startsWith('/*') || (node.args.length > 1 && node.args.some((text) => /^#|^\/\*/.test(text)));
  const found = isSuspect && pitfallsOf(node).find(({ code }) => code === 'INLINE_COMMENT' || code === 'C_COMMENT');
  return found ? { code: found.code, node, argument: found.argument, cause: () => found.cause } : undefined;
}

/** The same for these elements and all that is in them. */
export const findFalseComments = (nodes: readonly Node[]): Fault[] =>
  nodes.flatMap((node) => (isSection(node) ? findFalseComments(childrenOf(node)) : (findFalseComment(node) ?? [])));
