import { excerpt, type ConfigErrorCode, type Place } from '../basics/errors.js';
import { findPitfalls } from '../reading/pitfalls.js';
import { rescan } from '../reading/scan.js';
import { DEFAULT_FILENAME, isRoot, isSection, titleOf, type Node } from './node.js';

/** Which of the `written` arguments gave each of `args`. One variable can give several arguments, or none. */
function traceArguments(args: readonly string[], written: readonly string[]): (index: number) => number {
  const added = args.length - written.length;
  if (!added) return (index) => index;
  const first = written.findIndex((text, index) => text !== args[index]);
  const last = written.findLastIndex((text, index) => text !== args[index + added]);
  return (index) => (index < first ? index : index - added > last ? index - added : first);
}

/** Finds the arguments of a node, and with no index the node itself. A new node takes the place of its section. */
export function locator(node: Node): (index?: number) => Place {
  const filename = node.file?.filename ?? DEFAULT_FILENAME;
  if (!node.line && node.parent) {
    const place = placeOf(node.parent);
    return () => place;
  }
  if (!node.line || isRoot(node)) return () => ({ filename, line: 1, column: 1 });
  const { syntax, written } = node.file!;
  const { lines, statement } = rescan(written ?? node.text, syntax, node.line);
  const trace = traceArguments(node.args, statement.args);
  return (index = -1) => ({ filename, ...lines.locate(statement.spans![2 * trace(index)] ?? lines.from) });
}

export function placeOf(node: Node, index?: number): Place {
  return locator(node)(index);
}

/** What a node's line holds that its writer may have meant otherwise, and in which argument. */
export function pitfallsOf({ text, file }: Node): { code: ConfigErrorCode; cause: string; argument?: number }[] {
  if (!file) return [];
  const { lines, statement } = rescan(text, file.syntax);
  return findPitfalls(statement, lines, file.syntax).map(({ code, cause, offset }) => {
    const span = statement.spans!.findLastIndex((start, index) => index % 2 === 0 && start <= offset);
    return span < 0 ? { code, cause } : { code, cause, argument: span / 2 };
  });
}

/** How a message refers to a node. */
export const describe = (node: Node): string =>
  isSection(node) ? `<${excerpt(titleOf(node.name, node.args))}>` : excerpt(node.name);

export const within = (section: Node): string => (isRoot(section) ? 'at the top level' : `in ${describe(section)}`);

/** Points a message about `subject` to an earlier node, if that came from a file. */
export function onLine(node: Node, subject: Node = node): string {
  if (!node.line) return '';
  const { filename } = node.file!;
  return ` on line ${node.line}${filename === subject.file?.filename ? '' : ` of ${filename}`}`;
}
