import { ConfigError, ConfigGeneric, Directive, NamedSection, type Section } from '@perltie/config-generic';

export const generic = new ConfigGeneric();
export const apache = new ConfigGeneric(undefined, { dialect: 'apache' });
export const parsers = { generic, apache };

/** A directive is `[name, ...arguments]`, and a section `{ section, argument?, content }`. */
export function treeOf(section: Section): unknown[] {
  return section.getContent().map((element) => {
    if (element instanceof Directive) return [element.name, ...element.getArgument()];
    const argument = element instanceof NamedSection ? { argument: element.getArgument() } : {};
    return { section: element.name, ...argument, content: treeOf(element) };
  });
}

/** Every element below a section, in file order. */
export const descendants = (section: Section) =>
  section
    .getContent()
    .flatMap((element) => (element instanceof Directive ? element : [element, ...descendants(element)]));

/** The ConfigError that `action` throws, if it throws; any other error passes on. */
export function attempt(action: () => unknown) {
  try {
    action();
  } catch (error) {
    if (error instanceof ConfigError) return error;
    throw error;
  }
}

export function errorOf(action: () => unknown) {
  const error = attempt(action);
  if (!error) throw new Error('Expected a ConfigError');
  return error;
}

export const brief = ({ code, line, column }) => `${code} ${line}:${column}`;
