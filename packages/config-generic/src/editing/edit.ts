import { hasRawBody } from '../basics/dialect.js';
import { fail } from '../basics/errors.js';
import { MAX_DEPTH } from '../basics/limits.js';
import { buildTree } from '../tree/build.js';
import { commentOf, insertComment, replaceComment } from '../tree/comment.js';
import {
  DEFAULT_FILENAME,
  append,
  childrenOf,
  detach,
  findTitled,
  isNamedSection,
  isRoot,
  isSection,
  titleOf,
  type File,
  type Node,
  type SectionNode,
} from '../tree/node.js';
import { describe, onLine, placeOf, within } from '../tree/places.js';
import { clone } from './clone.js';
import { firstChildStyle, layOut, styleOf } from './layout.js';
import { checkArguments, checkComment, checkEncodable, respell, spell } from './spell.js';

// Each edit makes all of its checks first, so one that is refused has changed nothing.

function checkEditable(node: Node): void {
  if (node.file?.readOnly) fail('READ_ONLY', placeOf(node), node.file.readOnly);
}

function refuseTwin(section: Node, twin: Node): never {
  const cause = `${describe(twin)} already stands${onLine(twin)} ${within(section)}`;
  fail('DUPLICATE_SECTION', placeOf(section), cause);
}

function checkNoTwins(section: Node, children: readonly Node[]): void {
  const seen = new Map<string, Node>();
  for (const child of children.filter(isNamedSection)) {
    const title = titleOf(child.name, child.args);
    if (seen.has(title)) refuseTwin(section, seen.get(title)!);
    seen.set(title, child);
  }
}

/** Checks that `node` would not repeat a named section of `section`, if it had these arguments. */
function checkNoTwin(section: SectionNode | undefined, node: Node, args: readonly string[]): void {
  if (section?.file?.syntax !== 'generic' || !isNamedSection(node)) return;
  const twin = findTitled(section, node.name, args);
  if (twin && twin !== node) refuseTwin(section, twin);
}

function heightOf(node: Node): number {
  if (!node.body) return 0;
  let height = 0;
  for (let child = node.body.first; child; child = child.next) height = Math.max(height, heightOf(child));
  return height + 1;
}

function checkMove(section: SectionNode, node: Node): void {
  checkEditable(node);
  if (isRoot(node)) fail('BAD_MOVE', placeOf(section), 'the root of a file cannot be moved; move its getContent()');
  let depth = 0;
  for (let outer: Node | undefined = section; outer && !isRoot(outer); outer = outer.parent, depth++) {
    if (outer === node) fail('BAD_MOVE', placeOf(section), `${describe(node)} cannot be put inside itself`);
  }
  if (depth + heightOf(node) > MAX_DEPTH) {
    fail('TOO_DEEP', placeOf(section), `sections would be nested more than ${MAX_DEPTH} deep`);
  }
}

/** Checks that a node and all in it can stand in `file`, and collects the lines that must be written afresh. */
function prepare(node: Node, file: File, spellings: Map<Node, string>, inRawBody = false): void {
  const fits = node.file?.syntax === file.syntax && (inRawBody || !node.body?.faulty);
  if (!fits) spellings.set(node, spell(node, node.args, file.syntax));
  checkEncodable(node, spellings.get(node) ?? node.text, file);
  if (!isSection(node)) return;

  const children = childrenOf(node);
  if (file.syntax === 'generic') checkNoTwins(node, children);
  checkEncodable(node, node.body.tail + node.body.close, file);
  for (const child of children) {
    checkEncodable(child, child.lead, file);
    prepare(child, file, spellings, inRawBody || (fits && hasRawBody(node.name)));
  }
}

/** The comment that a node takes along to a new place. In a section, comments stay where they are. */
const luggageOf = (node: Node): string | undefined => (node.parent ? undefined : commentOf(node));

function prepareAll(section: SectionNode, nodes: readonly Node[]): Map<Node, string> {
  checkEditable(section);
  const spellings = new Map<Node, string>();
  for (const node of nodes) {
    checkMove(section, node);
    if (!section.file) continue;
    checkEncodable(node, luggageOf(node) ?? '', section.file);
    prepare(node, section.file, spellings);
  }
  return spellings;
}

/** Puts `node` at the very end of `section`, and takes it from wherever it was. */
export function addChild(section: SectionNode, node: Node): void {
  const { body, file } = section;
  const spellings = prepareAll(section, [node]);
  checkNoTwin(section, node, node.args);

  const style = file && (body.last ? styleOf(body.last) : firstChildStyle(section, file));
  const comment = luggageOf(node);
  detach(node);
  node.lead = body.tail;
  body.tail = '';
  append(section, node);
  if (style) layOut(node, file, style, spellings);
  insertComment(node, comment);
}

/** The comments that each of `nodes` will follow: its own, or those of the child whose place it takes. */
function claimLeads(section: SectionNode, nodes: readonly Node[], wanted: ReadonlySet<Node>): Map<Node, string> {
  const { body } = section;
  const leads = new Map<Node, string>();
  const lastKept = nodes.findLastIndex((node) => node.parent === section);
  let slot = body.first;
  nodes.forEach((node, index) => {
    if (node.parent === section) {
      slot = node.next;
    } else if (slot && !wanted.has(slot)) {
      leads.set(node, slot.lead);
      slot.lead = '';
      slot = slot.next;
    } else if (!slot && index > lastKept) {
      leads.set(node, body.tail);
      body.tail = '';
    }
  });
  for (const child of childrenOf(section)) {
    if (wanted.has(child)) {
      leads.set(child, child.lead);
      child.lead = '';
    }
    detach(child);
  }
  return leads;
}

/** Makes `nodes` the children of `section`. Those it had already keep their text. */
export function setChildren(section: SectionNode, nodes: readonly Node[]): void {
  const { body, file } = section;
  const wanted = new Set(nodes);
  if (wanted.size < nodes.length) fail('BAD_MOVE', placeOf(section), 'an element cannot stand in two places');
  const arrivals = new Set(nodes.filter((node) => node.parent !== section));
  const spellings = prepareAll(section, [...arrivals]);
  if (file?.syntax === 'generic') checkNoTwins(section, nodes);

  const firstStyle = file && (body.first ? styleOf(body.first) : firstChildStyle(section, file));
  const comments = nodes.map(luggageOf);
  const leads = claimLeads(section, nodes, wanted);
  arrivals.forEach(detach);
  for (const [index, node] of nodes.entries()) {
    node.lead = leads.get(node) ?? '';
    append(section, node);
    if (firstStyle && arrivals.has(node)) {
      layOut(node, file, node.previous ? styleOf(node.previous) : firstStyle, spellings);
    }
    insertComment(node, comments[index]);
  }
}

/** Takes `node` out of `section`, and tells whether it was there. */
export function removeChild(section: SectionNode, node: Node): boolean {
  checkEditable(section);
  checkEditable(node);
  if (node.parent !== section) return false;
  detach(node);
  return true;
}

export function setArguments(node: Node, args: readonly string[]): void {
  checkEditable(node);
  if (args.length === node.args.length && args.every((value, index) => value === node.args[index])) return;
  checkArguments(node, args);
  checkNoTwin(node.parent, node, args);
  if (node.file) node.text = respell(node, args, node.file);

  if (node.parent && isSection(node)) {
    const { body } = node.parent;
    body.titles?.delete(titleOf(node.name, node.args));
    body.titles?.set(titleOf(node.name, args), node);
    body.revision++;
  }
  node.args = args;
}

export function setComment(node: Node, comment: string | undefined): void {
  checkEditable(node);
  if (comment !== undefined) checkComment(node, comment);
  replaceComment(node, comment);
}

export const createRoot = (): SectionNode => buildTree('', 'generic', DEFAULT_FILENAME);

/** A section that has text. A new one has none until it joins a file, so a copy joins an empty generic one. */
export function withText(section: SectionNode): SectionNode {
  if (section.file) return section;
  const copy = clone(section) as SectionNode;
  addChild(createRoot(), copy);
  return copy;
}
