import { indentOf, lineEndOf } from '../basics/characters.js';
import { hasRawBody } from '../basics/dialect.js';
import { isRoot, isSection, type Node, type SectionNode } from './node.js';

export const closingTag = ({ name, text }: Node): string => `${indentOf(text)}</${name}>${lineEndOf(text)}`;

/** The text of a section that is part of a file. For the root that is the whole file. */
export function write(top: SectionNode): string {
  const pieces: string[] = [];
  let lastOwner: Node | undefined;

  function put(piece: string, owner: Node): void {
    if (!piece) return;
    pieces.push(piece);
    lastOwner = owner;
  }

  // A section that the file left open stays so, until something comes to stand after it.
  function putSection(section: SectionNode, followed: boolean): void {
    const { body } = section;
    const close = body.close || (followed ? closingTag(section) : '');
    const lastIsFollowed = body.tail !== '' || (close !== '' && !hasRawBody(section.name));
    put(section.text, section);
    for (let child = body.first; child; child = child.next) {
      put(child.lead, section);
      if (isSection(child)) putSection(child, child.next !== undefined || lastIsFollowed);
      else put(child.text, child);
    }
    put(body.tail, section);
    put(close, section);
  }

  putSection(top, !isRoot(top));
  const text = pieces.join('');
  if (!isRoot(top)) return text;
  const { bom, seal } = top.file!;
  return bom + (seal && seal.owner === lastOwner && text.endsWith(seal.text) ? text.slice(0, -seal.text.length) : text);
}
