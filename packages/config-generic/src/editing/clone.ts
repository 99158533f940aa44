import type { Syntax } from '../basics/dialect.js';
import { commentOf, replaceComment } from '../tree/comment.js';
import { Body, DEFAULT_FILENAME, Node, append, childrenOf, isRoot, isSection, type File } from '../tree/node.js';

/** Copies a node and all in it. `finish` gives each copy its file. */
function copyTree(node: Node, finish: (copy: Node, original: Node) => void): Node {
  const copy = new Node(node.name, node.args, node.body && new Body());
  copy.text = node.text;
  copy.lead = node.lead;
  finish(copy, node);
  if (isSection(node) && isSection(copy)) {
    const { tail, close, faulty, marks } = node.body;
    Object.assign(copy.body, { tail, close, faulty, marks });
    for (const child of childrenOf(node)) append(copy, copyTree(child, finish));
  }
  return copy;
}

/** A second file like the first, as if it had been parsed again. */
function cloneFile(root: Node): Node {
  const { syntax, filename, encoding, bom, lineEnd, warnings, readOnly, seal } = root.file!;
  const file: File = { syntax, filename, encoding, bom, lineEnd, warnings: [...warnings] };
  return copyTree(root, (copy, original) => {
    copy.file = file;
    // The lines of a read-only tree are those of many files.
    if (!readOnly || original === root) copy.line = original.line;
    if (seal?.owner === original) file.seal = { text: seal.text, owner: copy };
  });
}

/** All that an element outside any file needs to know: the dialect of its text. */
function noFile(syntax: Syntax): File {
  return { syntax, filename: DEFAULT_FILENAME, encoding: 'utf-8', bom: '', lineEnd: '\n', warnings: [] };
}

/** An editable copy that stands nowhere. It keeps its spelling, the comments in it and the one directly above it. */
export function clone(node: Node): Node {
  if (isRoot(node)) return cloneFile(node);
  const top = copyTree(node, (copy, { file }) => (copy.file = file && noFile(file.syntax)));
  top.lead = '';
  replaceComment(top, commentOf(node));
  return top;
}
