import { brand } from './basics/brand.js';
import type { ConfigProblem } from './basics/errors.js';
import { clone } from './editing/clone.js';
import { addChild, createRoot, removeChild, setArguments, setChildren, setComment, withText } from './editing/edit.js';
import { checkArguments, checkName } from './editing/spell.js';
import { checkNotJoined, checkOneArgument } from './editing/tags.js';
import { encode } from './reading/encoding.js';
import { commentOf } from './tree/comment.js';
import { isMarked, setMark } from './tree/marks.js';
import {
  DEFAULT_FILENAME,
  Node,
  allNamed,
  allNamedBelow,
  childrenOf,
  createSection,
  firstNamed,
  isRoot,
  isSection,
  type SectionNode,
} from './tree/node.js';
import { write } from './tree/write.js';

// The tree holds nodes. An element is the public face of one, made when a user first asks for it.
// Another installed copy reads nodes through this key, so its number must change whenever `Node` does.
const NODE = Symbol.for('@perltie/config-generic Node 1');

let writeNode: (element: object, node: Node) => void;

class NodeHolder {
  #node: Node | undefined;

  static {
    writeNode = (element, node) => ((element as NodeHolder).#node = node);
  }

  get [NODE](): Node | undefined {
    return #node in this ? this.#node : undefined;
  }
}

// With a private member in their type, the elements of two copies would not be assignable to each other.
const Base: abstract new () => object = NodeHolder;

/** The node that the next element constructed will stand for. */
let adopted: Node | undefined;

export function nodeOf(element: unknown): Node {
  const node = (element as NodeHolder | undefined)?.[NODE];
  if (!node) throw new TypeError('Expected a Directive or Section; tied(view) gives the one behind a view');
  return node;
}

const sectionOf = (section: Section): SectionNode => nodeOf(section) as SectionNode;

export function elementOf(node: Node): AnyElement {
  if (node.element) return node.element as AnyElement;
  adopted = node;
  return !isSection(node) ? new Directive('') : node.args.length ? new NamedSection('', '') : new UnnamedSection('');
}

/** Links an element under construction to its node: the adopted one, or else a new one from `create`. */
function bind(element: ConfigElement, create: () => Node): void {
  const existing = adopted;
  adopted = undefined;
  const node = existing ?? create();
  node.element = element;
  writeNode(element, node);
}

function toText(value: unknown, what: string): string {
  if (typeof value === 'string') return value;
  throw new TypeError(`${what} must be a string, not ${value === null ? 'null' : typeof value}`);
}

const toArguments = (values: unknown): string[] =>
  Array.from(Array.isArray(values) ? values : [values], (value) => toText(value, 'An argument'));

function toSectionArguments(values: unknown): string[] {
  const args = toArguments(values);
  if (!args.length) throw new TypeError('A named section needs an argument');
  return args;
}

function setArgumentAt(node: Node, value: unknown, index: number): void {
  if (!Number.isInteger(index) || index < 0 || index > node.args.length) {
    throw new RangeError(`${node.name}: the index must be from 0 to ${node.args.length}, not ${index}`);
  }
  setArguments(node, node.args.toSpliced(index, 1, toText(value, 'An argument')));
}

function toNodes(elements: unknown): Node[] {
  if (!Array.isArray(elements)) throw new TypeError('The content of a section must be an array of elements');
  return Array.from(elements, nodeOf);
}

function toElements(nodes: readonly Node[], kind?: abstract new (...args: never) => ConfigElement): ConfigElement[] {
  const elements = nodes.map(elementOf);
  return kind ? elements.filter((element) => element instanceof kind) : elements;
}

function checked<N extends Node>(node: N): N {
  checkName(node, undefined);
  checkArguments(node, node.args);
  return node;
}

function filled(section: SectionNode, content: unknown): SectionNode {
  setChildren(section, toNodes(content));
  return section;
}

/** Any element of a config. Tell them apart with `instanceof`. */
export type AnyElement = Directive | UnnamedSection | NamedSection;

/** What directives and sections have in common. */
export abstract class ConfigElement extends Base {
  static {
    brand(this, 'ConfigElement');

    // Elements have no public fields, so Node's console.log would show them as empty.
    const value = function (this: ConfigElement): object {
      const node = nodeOf(this);
      const shown = { name: node.name, line: node.line, ...(node.args.length > 0 && { arguments: node.args }) };
      const content = isSection(node) && { content: childrenOf(node).map(elementOf) };
      return Object.defineProperty({ ...shown, ...content }, Symbol.toStringTag, { value: this.constructor.name });
    };
    Object.defineProperty(this.prototype, Symbol.for('nodejs.util.inspect.custom'), { value });
  }

  /** The name as the file spells it. The root's is empty. */
  get name(): string {
    return nodeOf(this).name;
  }

  /** The line it was read from, counted from 1. Edits do not renumber; an element that is new to the file has 0. */
  get line(): number {
    return nodeOf(this).line;
  }

  /** The name of the file that it stands in, as given to `parse`. Where there is none, it is `<config>`. */
  get filename(): string {
    return nodeOf(this).file?.filename ?? DEFAULT_FILENAME;
  }

  /** The section that holds it. The root has none, nor has an element that is new or was removed. */
  get parent(): UnnamedSection | NamedSection | undefined {
    const { parent } = nodeOf(this);
    return parent && (elementOf(parent) as UnnamedSection | NamedSection);
  }

  /**
   * The text of the comment lines directly above it, without their `#`; `undefined` if there are none.
   * Set it to replace those lines, or to `undefined` to remove them. Each line of the text becomes a comment line.
   */
  get comment(): string | undefined {
    return commentOf(nodeOf(this));
  }

  set comment(text: string | undefined) {
    setComment(nodeOf(this), text === undefined ? undefined : toText(text, 'A comment'));
  }

  /**
   * A deep copy that stands in no section, with its spelling and its comments. It can be edited, even if this cannot.
   * The copy of a root is a second file like the first.
   */
  clone(): this {
    return elementOf(clone(nodeOf(this))) as ConfigElement as this;
  }
}

/** A line of the form `Name argument ...`. */
export class Directive extends ConfigElement {
  static {
    brand(this, 'Directive');
  }

  /** Makes a directive to add to a section. Each string is one argument, and is quoted as needed. */
  constructor(name: string, args: string | readonly string[] = []) {
    super();
    bind(this, () => checked(new Node(toText(name, 'A name'), toArguments(args), undefined)));
  }

  /** A copy of all the arguments, without their quotes. */
  getArgument(): string[];
  /** The argument at `index`, counted from 0; `undefined` if there is none. */
  getArgument(index: number): string | undefined;
  getArgument(index?: number): string[] | string | undefined {
    const { args } = nodeOf(this);
    return index === undefined ? [...args] : args[index];
  }

  /** Replaces all the arguments. Throws `ConfigError`, and changes nothing, if the file cannot hold one of them. */
  setArgument(values: readonly string[]): void;
  /** Replaces the argument at `index`, or adds one if `index` is their number. */
  setArgument(value: string, index: number): void;
  setArgument(value: string | readonly string[], index?: number): void {
    const node = nodeOf(this);
    if (index !== undefined) return setArgumentAt(node, value, index);
    if (!Array.isArray(value)) throw new TypeError('setArgument needs an array of arguments, or one and its index');
    setArguments(node, toArguments(value));
  }

  /** The number of arguments. */
  get argumentCount(): number {
    return nodeOf(this).args.length;
  }

  /** Whether it has more than one argument. */
  hasMultipleArgs(): boolean {
    return this.argumentCount > 1;
  }

  /** Its one argument; with several, they are joined by a blank. */
  override toString(): string {
    return nodeOf(this).args.join(' ');
  }

  /** What `JSON.stringify` writes: an array where there are several arguments, and otherwise a string. */
  toJSON(): string | string[] {
    return this.hasMultipleArgs() ? this.getArgument() : this.toString();
  }
}

/** A list of elements: the whole file, or what stands between two tags. In `apache`, names match in any case. */
export abstract class Section extends ConfigElement {
  static {
    brand(this, 'Section');
  }

  /** The first element called `name`. Where a setting is repeated, httpd mostly goes by `getLast`. */
  get(name: string): AnyElement | undefined;
  /** The first element called `name` that is of this class, as in `get('Listen', Directive)`. */
  get<E extends ConfigElement>(name: string, kind: abstract new (...args: never) => E): E | undefined;
  get(name: string, kind?: abstract new (...args: never) => ConfigElement): ConfigElement | undefined {
    const first = firstNamed(sectionOf(this), toText(name, 'A name'));
    if (!first) return undefined;
    const element = elementOf(first);
    return !kind || (element as object) instanceof kind ? element : this.getContent(name, kind)[0];
  }

  /** The last element called `name`: for a setting such as `Timeout`, the one that counts. */
  getLast(name: string): AnyElement | undefined;
  /** The last element called `name` that is of this class, as in `getLast('Timeout', Directive)`. */
  getLast<E extends ConfigElement>(name: string, kind: abstract new (...args: never) => E): E | undefined;
  getLast(name: string, kind?: abstract new (...args: never) => ConfigElement): ConfigElement | undefined {
    return toElements(allNamed(sectionOf(this), toText(name, 'A name')), kind).at(-1);
  }

  /** The elements called `name` in file order, also those in inner sections. */
  findAll(name: string): AnyElement[];
  /** Only those of this class, as in `findAll('SSLCertificateFile', Directive)`. */
  findAll<E extends ConfigElement>(name: string, kind: abstract new (...args: never) => E): E[];
  findAll(name: string, kind?: abstract new (...args: never) => ConfigElement): ConfigElement[] {
    return toElements(allNamedBelow(sectionOf(this), toText(name, 'A name')), kind);
  }

  /** A new array of the elements in file order: all of them, or those called `name`. */
  getContent(name?: string): AnyElement[];
  /** Only those of this class, as in `getContent('VirtualHost', NamedSection)`. */
  getContent<E extends ConfigElement>(name: string | undefined, kind: abstract new (...args: never) => E): E[];
  getContent(name?: string, kind?: abstract new (...args: never) => ConfigElement): ConfigElement[] {
    const section = sectionOf(this);
    const found = name === undefined ? childrenOf(section) : allNamed(section, toText(name, 'A name'));
    return toElements(found, kind);
  }

  /** Replaces the elements; this is also how to insert or reorder. Those that stand elsewhere are moved here. */
  setContent(elements: readonly ConfigElement[]): void {
    setChildren(sectionOf(this), toNodes(elements));
  }

  /** Puts an element at the end. An element has one place, so one that stands elsewhere is moved here. */
  addElement(element: ConfigElement): void {
    addChild(sectionOf(this), nodeOf(element));
  }

  /** Takes an element out, and tells whether it was in this section. The comments around it stay. */
  removeElement(element: ConfigElement): boolean {
    return removeChild(sectionOf(this), nodeOf(element));
  }

  /** Whether `name` occurs more than once, or is marked multiple. */
  isMultiple(name: string): boolean {
    const first = firstNamed(sectionOf(this), toText(name, 'A name'));
    return (first !== undefined && first.nextAlike !== first) || this.isMarkedMultiple(name);
  }

  /** Whether `makeMultiple` or a spec has marked `name`, however often it occurs. */
  isMarkedMultiple(name: string): boolean {
    return isMarked(sectionOf(this), toText(name, 'A name'));
  }

  /** Marks `name` as multiple, so that a view gives an array for it even where it occurs once. */
  makeMultiple(name: string): void {
    setMark(sectionOf(this), toText(name, 'A name'), true);
  }

  /** Removes the mark. A name that occurs more than once is still multiple. */
  unmakeMultiple(name: string): void {
    setMark(sectionOf(this), toText(name, 'A name'), false);
  }

  /** For caches: a number that grows when its own elements, their order, their tags or its marks change. */
  get revision(): number {
    return sectionOf(this).body.revision;
  }

  /** The root's is the whole file, byte-order mark included. Any other section gives its lines, with its tags. */
  override toString(): string {
    return write(withText(sectionOf(this)));
  }
}

/** `<Name>` ... `</Name>`, or the root of a file. */
export class UnnamedSection extends Section {
  static {
    brand(this, 'UnnamedSection');
  }

  /** Makes a section to add to another. With an empty name it is the root of a new file in the generic dialect. */
  constructor(name: string, content: readonly ConfigElement[] = []) {
    super();
    bind(this, () => filled(name === '' ? createRoot() : checked(createSection(toText(name, 'A name'), [])), content));
  }

  /** On the root, the slips that were forgiven when the file was read: the first 1,000. Otherwise empty. */
  get warnings(): readonly ConfigProblem[] {
    const node = nodeOf(this);
    return isRoot(node) ? node.file!.warnings : [];
  }

  /** `toString()` as bytes: for the root in the encoding that was read, and otherwise in UTF-8. */
  toBytes(): Uint8Array {
    const node = nodeOf(this);
    return encode(this.toString(), isRoot(node) ? node.file!.encoding : 'utf-8');
  }
}

/** `<Name argument ...>` ... `</Name>`. */
export class NamedSection extends Section {
  static {
    brand(this, 'NamedSection');
  }

  /** Makes a section to add to another. A string is one argument; for `<Limit GET POST>`, pass an array. */
  constructor(name: string, argument: string | readonly string[], content: readonly ConfigElement[] = []) {
    super();
    bind(this, () => {
      const section = checked(createSection(toText(name, 'A name'), toSectionArguments(argument)));
      if (typeof argument === 'string') checkOneArgument(section, argument, false);
      return filled(section, content);
    });
  }

  /** Its argument; with several, they are joined by a blank. */
  getArgument(): string {
    return nodeOf(this).args.join(' ');
  }

  /** A copy of the arguments, one by one. */
  getArguments(): string[] {
    return [...nodeOf(this).args];
  }

  /**
   * Replaces all the arguments with one string, or with an array of them. What `getArgument()` gives changes nothing.
   * A string that must be meant as several, such as `'*:80 *:81'` for a `<VirtualHost>`, throws `ConfigError`.
   */
  setArgument(value: string | readonly string[]): void;
  /** Replaces the argument at `index`, or adds one if `index` is their number. */
  setArgument(value: string, index: number): void;
  setArgument(value: string | readonly string[], index?: number): void {
    const node = nodeOf(this);
    if (index !== undefined) return setArgumentAt(node, value, index);
    if (value === this.getArgument()) return;
    if (typeof value === 'string') {
      checkNotJoined(node, value);
      if (!node.file) checkOneArgument(node, value, false);
    }
    setArguments(node, toSectionArguments(value));
  }
}
