import { keyOf, type Syntax } from '../basics/dialect.js';
import type { ConfigProblem } from '../basics/errors.js';
import type { Encoding } from '../reading/encoding.js';
import { splitPlainDirective } from '../reading/scan-apache.js';

/** What all the nodes of one file share. */
export interface File {
  readonly syntax: Syntax;
  readonly filename: string;
  readonly encoding: Encoding;
  readonly bom: string;
  readonly lineEnd: string;
  readonly warnings: ConfigProblem[];
  /** Set where edits would be lost, as in a tree that was put together from many files. It says what to do. */
  readonly readOnly?: string;
  /** In such a tree, how a node's line stands in the file, if variables or a macro have changed it. */
  readonly written?: string | undefined;
  /** One level of indentation, once an edit has needed it. */
  indentStep?: string;
  /** What was added to complete the last line, and to which node. It is left out while that node ends the file. */
  seal?: { readonly text: string; readonly owner: Node };
}

export const DEFAULT_FILENAME = '<config>';

/** The inside of a section. */
export class Body {
  first: Node | undefined = undefined;
  last: Node | undefined = undefined;
  /** The comments and blank lines after the last child. */
  tail = '';
  /** The closing tag's line; empty where the file has none. */
  close = '';
  /** Whether its tags, or stray ones inside it, are readable only because of where the section stands. */
  faulty = false;
  revision = 0;
  /** Names marked multiple. A spec shares one set among many sections, so a set is replaced and never changed. */
  marks: ReadonlyMap<string, string> | undefined = undefined;
  /** The first child of each name; built at the first look-up. */
  index: Map<string, Node> | undefined = undefined;
  /** The named sections by `titleOf`, where the dialect forbids two alike; built when first needed. */
  titles: Map<string, Node> | undefined = undefined;
}

/** An element as the package holds it. Each piece of text is whole lines, so the file is their concatenation. */
export class Node {
  readonly name: string;
  /** `undefined` until the arguments of a plain apache directive are first wanted. */
  #args: readonly string[] | undefined;
  /** `undefined` for a directive. */
  readonly body: Body | undefined;
  /** The file whose dialect `text` is in; `undefined` for a new node, which has no text yet. */
  file: File | undefined = undefined;
  line = 0;
  /** The comments and blank lines before it. */
  lead = '';
  /** The directive or opening tag. */
  text = '';
  parent: SectionNode | undefined = undefined;
  previous: Node | undefined = undefined;
  next: Node | undefined = undefined;
  /** A ring of the siblings with this name, valid while the parent has an index. */
  previousAlike: Node = this;
  nextAlike: Node = this;
  /** The public object, made when first asked for. */
  element: object | undefined = undefined;

  constructor(name: string, args: readonly string[] | undefined, body: Body | undefined) {
    this.name = name;
    this.#args = args;
    this.body = body;
  }

  /** Replaced, never changed. A section with none is unnamed. */
  get args(): readonly string[] {
    return (this.#args ??= splitPlainDirective(this.name, this.text));
  }

  set args(args: readonly string[]) {
    this.#args = args;
  }
}

export type SectionNode = Node & { readonly body: Body };

export const createSection = (name: string, args: readonly string[]): SectionNode =>
  new Node(name, args, new Body()) as SectionNode;

export const isSection = (node: Node): node is SectionNode => node.body !== undefined;

export const isNamedSection = (node: Node): boolean => node.body !== undefined && node.args.length > 0;

export const isRoot = (node: Node): boolean => node.name === '';

/** A section's name and argument, as in its tag. */
export const titleOf = (name: string, args: readonly string[]): string => [name, ...args].join(' ');

export function childrenOf({ body }: SectionNode): Node[] {
  const children: Node[] = [];
  for (let child = body.first; child; child = child.next) children.push(child);
  return children;
}

function addToIndex(index: Map<string, Node>, node: Node, syntax: Syntax | undefined): void {
  const key = keyOf(node.name, syntax);
  const first = index.get(key);
  if (!first) index.set(key, node);
  node.nextAlike = first ?? node;
  node.previousAlike = first?.previousAlike ?? node;
  node.previousAlike.nextAlike = node.nextAlike.previousAlike = node;
}

function removeFromIndex(index: Map<string, Node>, node: Node, syntax: Syntax | undefined): void {
  const key = keyOf(node.name, syntax);
  if (node.nextAlike === node) index.delete(key);
  else if (index.get(key) === node) index.set(key, node.nextAlike);
  node.previousAlike.nextAlike = node.nextAlike;
  node.nextAlike.previousAlike = node.previousAlike;
}

export function firstNamed({ body, file }: SectionNode, name: string): Node | undefined {
  if (!body.index) {
    body.index = new Map();
    for (let child = body.first; child; child = child.next) addToIndex(body.index, child, file?.syntax);
  }
  return body.index.get(keyOf(name, file?.syntax));
}

export function allNamed(section: SectionNode, name: string): Node[] {
  const first = firstNamed(section, name);
  if (!first) return [];
  const nodes = [first];
  for (let node = first.nextAlike; node !== first; node = node.nextAlike) nodes.push(node);
  return nodes;
}

/** The nodes of this name at any depth, in file order. */
export function allNamedBelow({ body, file }: SectionNode, name: string, found: Node[] = []): Node[] {
  const key = keyOf(name, file?.syntax);
  for (let child = body.first; child; child = child.next) {
    if (keyOf(child.name, file?.syntax) === key) found.push(child);
    if (isSection(child)) allNamedBelow(child, name, found);
  }
  return found;
}

/** The named section in `section` that has this name and these arguments. */
export function findTitled(section: SectionNode, name: string, args: readonly string[]): Node | undefined {
  section.body.titles ??= new Map(
    childrenOf(section)
      .filter(isNamedSection)
      .map((child) => [titleOf(child.name, child.args), child]),
  );
  return section.body.titles.get(titleOf(name, args));
}

export function append(parent: SectionNode, node: Node): void {
  const { body } = parent;
  node.parent = parent;
  node.previous = body.last;
  if (body.last) body.last.next = node;
  else body.first = node;
  body.last = node;
  body.revision++;
  if (body.index) addToIndex(body.index, node, parent.file?.syntax);
  if (body.titles && isNamedSection(node)) body.titles.set(titleOf(node.name, node.args), node);
}

/** Takes a node out of its section. The comments before it stay behind. */
export function detach(node: Node): void {
  const { parent, previous, next } = node;
  if (!parent) return;
  const { body } = parent;
  if (previous) previous.next = next;
  else body.first = next;
  if (next) {
    next.previous = previous;
    next.lead = node.lead + next.lead;
  } else {
    body.last = previous;
    body.tail = node.lead + body.tail;
  }
  body.revision++;
  if (body.index) removeFromIndex(body.index, node, parent.file?.syntax);
  if (isNamedSection(node)) body.titles?.delete(titleOf(node.name, node.args));
  node.parent = node.previous = node.next = undefined;
  node.previousAlike = node.nextAlike = node;
  node.lead = '';
}
