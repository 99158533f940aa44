import { indentOf, lineEndOf, withLineEnds } from '../basics/characters.js';
import { createMarks } from '../tree/marks.js';
import { isRoot, isSection, type File, type Node, type SectionNode } from '../tree/node.js';
import { closingTag } from '../tree/write.js';

/** How the lines of a node are set. */
export interface Style {
  readonly indent: string;
  readonly lineEnd: string;
}

export const styleOf = ({ text }: Node): Style => ({ indent: indentOf(text), lineEnd: lineEndOf(text) });

function findIndentStep({ body }: SectionNode): string {
  for (let section = body.first; section; section = section.next) {
    const inner = indentOf(section.body?.first?.text ?? '');
    const outer = indentOf(section.text);
    if (inner.length > outer.length && inner.startsWith(outer)) return inner.slice(outer.length);
  }
  return '    ';
}

/** One level of indentation, as the file has it. */
function indentStep(section: SectionNode, file: File): string {
  while (section.parent) section = section.parent;
  return (file.indentStep ??= findIndentStep(section));
}

/** The style for a child that has no sibling to follow. */
export function firstChildStyle(section: SectionNode, file: File): Style {
  if (isRoot(section)) return { indent: '', lineEnd: file.lineEnd };
  return { indent: indentOf(section.text) + indentStep(section, file), lineEnd: lineEndOf(section.text) };
}

/** Comments and blank lines in a form that means nothing in any dialect and any place. */
const neutralise = (lines: string): string =>
  lines.replace(/[^\r\n]+/g, (line) => {
    const comment = /^[ \t\v\f]*(?:#|$)/.test(line) ? line : `# ${line}`;
    return comment.endsWith('\\') ? `${comment} ` : comment;
  });

function enterFile(node: Node, file: File): void {
  if (node.file?.seal?.owner === node) node.file.seal = undefined;
  if (node.file === file) return;
  node.file = file;
  node.line = 0;
  if (!node.body) return;
  node.body.index = node.body.titles = undefined;
  node.body.marks &&= createMarks(node.body.marks.values(), file.syntax);
  node.body.revision++;
}

/**
 * Fits a node that has just been put into `file`, and everything in it, to its new place. This cannot fail.
 * `spellings` holds the new line of each node whose old one will not do.
 */
export function layOut(node: Node, file: File, style: Style, spellings: ReadonlyMap<Node, string>): void {
  const spelling = spellings.get(node);
  const oldIndent = node.file && indentOf(node.text);
  const shift = (line: string): string | undefined =>
    oldIndent !== undefined && line.startsWith(oldIndent) ? style.indent + line.slice(oldIndent.length) : undefined;
  // Only a first line is indented: on continued lines and in here-documents, blanks may be part of a value.
  const fit = (lines: string): string => withLineEnds(shift(lines) ?? lines, style.lineEnd);
  const fitComments = (lines: string, indent: string): string =>
    withLineEnds(spelling ? neutralise(lines) : lines, style.lineEnd).replace(/[^\r\n]+/g, (line) => {
      if (!/^[ \t]*#/.test(line)) return line;
      return oldIndent === undefined ? indent + line.trimStart() : (shift(line) ?? line);
    });

  node.text = spelling ? style.indent + withLineEnds(spelling, style.lineEnd) : fit(node.text);
  enterFile(node, file);
  if (!isSection(node)) return;

  const { body } = node;
  for (let child = body.first; child; child = child.next) {
    const indent = (child.file && shift(indentOf(child.text))) ?? style.indent + indentStep(node, file);
    child.lead = fitComments(child.lead, indent);
    layOut(child, file, { indent, lineEnd: style.lineEnd }, spellings);
  }
  body.tail = fitComments(body.tail, body.last ? indentOf(body.last.text) : style.indent);
  body.close = spelling ? closingTag(node) : body.close && fit(body.close);
  if (spelling) body.faulty = false;
}
