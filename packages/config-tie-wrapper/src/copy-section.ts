// The rules of views.ts, applied straight to the tree. Making a variable for each part would cost several times more.
import { isMarked, isSection, keyOf, type Node, type SectionNode } from '@perltie/config-generic/kind';
import type { ConfigViewOptions } from './options.js';
import type { PlainValue } from './shapes.js';

type PlainObject = Record<string, PlainValue>;

function put(object: PlainObject, key: string, value: PlainValue): void {
  // Assigning to `__proto__` would make no key.
  if (key in object) Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
  else object[key] = value;
}

function addTo(groups: Map<string, Node[]>, key: string, node: Node): void {
  if (!groups.get(key)?.push(node)) groups.set(key, [node]);
}

function copyElement(node: Node, options: ConfigViewOptions): PlainValue {
  if (isSection(node)) return copySection(node, options);
  const { args } = node;
  return args.length > 1 || options.tieDirectives === 'yes' ? args.slice() : (args[0] ?? '');
}

function copyNamesakes(nodes: readonly Node[], marked: boolean, options: ConfigViewOptions): PlainValue {
  const values: PlainValue[] = [];
  let byArgument: Map<string, Node[]> | undefined;
  for (const node of nodes) {
    if (!options.hashNamedSections || !isSection(node) || !node.args.length) values.push(copyElement(node, options));
    else addTo((byArgument ??= new Map()), node.args.join(' '), node);
  }
  if (byArgument) {
    const gathered: PlainObject = {};
    for (const [argument, twins] of byArgument) {
      const copies = twins.map((twin) => copyElement(twin, options));
      put(gathered, argument, copies.length > 1 ? copies : copies[0]);
    }
    values.push(gathered);
  }
  return values.length > 1 || marked ? values : values[0];
}

export function copySection(section: SectionNode, options: ConfigViewOptions): PlainValue {
  const byName = new Map<string, Node[]>();
  for (let node = section.body.first; node; node = node.next) addTo(byName, keyOf(node.name, section.file?.syntax), node);
  const copy: PlainObject = {};
  for (const nodes of byName.values()) {
    const [first] = nodes;
    const marked = isMarked(section, first.name);
    const isSimple = nodes.length === 1 && !marked && !isSection(first);
    put(copy, first.name, isSimple ? copyElement(first, options) : copyNamesakes(nodes, marked, options));
  }
  return copy;
}
