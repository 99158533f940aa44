import { HASH, indentOf, lineEndOf } from '../basics/characters.js';
import { Lines } from '../reading/lines.js';
import type { Node } from './node.js';

/** Where the comment lines that touch a node begin in its lead. */
function commentStart({ lead, file, parent }: Node): number {
  const lines = new Lines(lead, (parent && file?.syntax) ?? 'generic');
  let start = 0;
  while (lines.next()) {
    if (lines.from === lines.to || lines.text.charCodeAt(lines.from) !== HASH) start = lines.end;
  }
  return start;
}

// httpd would run a comment that ends in a backslash on into the next line, so such a line gets one more blank.
const toLine = (text: string): string => (text ? `# ${text.replace(/\\ *$/, '$& ')}` : '#');
const fromLine = (line: string): string => line.replace(/^[ \t\v\f]*# ?/, '').replace(/(\\ *) $/, '$1');

/** The text of the comment lines directly above a node. */
export function commentOf(node: Node): string | undefined {
  const lines = node.lead.slice(commentStart(node)).split(/\r\n?|\n/);
  return lines.length > 1 ? lines.slice(0, -1).map(fromLine).join('\n') : undefined;
}

function spellComment({ text }: Node, comment: string): string {
  const lineEnd = lineEndOf(text) || '\n';
  return comment
    .split(/\r\n?|\n/)
    .map((line) => indentOf(text) + toLine(line) + lineEnd)
    .join('');
}

/** Replaces the comment lines directly above a node. */
export function replaceComment(node: Node, comment: string | undefined): void {
  if (comment === commentOf(node)) return;
  node.lead = node.lead.slice(0, commentStart(node)) + (comment === undefined ? '' : spellComment(node, comment));
}

/** Puts a comment directly above a node. One that stood there stays, set off by a blank line. */
export function insertComment(node: Node, comment: string | undefined): void {
  if (comment === undefined) return;
  node.lead += (commentOf(node) === undefined ? '' : lineEndOf(node.lead)) + spellComment(node, comment);
}
