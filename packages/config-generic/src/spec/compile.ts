import { keyOf, type Dialect } from '../basics/dialect.js';
import { ConfigError, problem, excerpt, type ConfigProblem } from '../basics/errors.js';
import { buildTree } from '../tree/build.js';
import { childrenOf, isRoot, isSection, type Node, type SectionNode } from '../tree/node.js';
import { describe, onLine, placeOf } from '../tree/places.js';
import { compilePattern } from './pattern.js';
import { suggest } from './suggest.js';

export interface Rule {
  readonly name: string;
  readonly multiple: boolean;
  /** The entry of the spec that it comes from. */
  readonly entry: Node;
}

export interface DirectiveRule extends Rule {
  readonly patterns: readonly { readonly written: string; readonly regExp: RegExp }[];
  readonly fewest: number;
  readonly most: number;
}

export interface SectionRule extends Rule {
  readonly level: Level;
}

/** What one level of a config may hold. Each map is by `keyOf` the name. */
export class Level {
  readonly directives: Map<string, DirectiveRule> = new Map();
  readonly unnamed: Map<string, SectionRule> = new Map();
  readonly named: Map<string, SectionRule> = new Map();
  readonly requiredDirectives: Map<string, string> = new Map();
  readonly requiredSections: Map<string, string> = new Map();
  /** The Multi names. */
  readonly marks: Map<string, string> = new Map();
}

const SECTION_ENTRIES = ['SingleSection', 'MultiSection', 'NamedSection', 'MetaSection'];
const DIRECTIVE_ENTRIES = ['SingleDirective', 'MultiDirective'];
const REFERENCES = ['SingleSectionRef', 'MultiSectionRef', 'NamedSectionRef'];
const REQUIREMENTS = ['RequiredDirectives', 'RequiredSections'];
const ENTRIES = [...SECTION_ENTRIES, ...DIRECTIVE_ENTRIES, ...REFERENCES, ...REQUIREMENTS];

export const namesOf = (...rules: ReadonlyMap<string, Rule>[]): string[] =>
  rules.flatMap((map) => Array.from(map.values(), (rule) => rule.name));

class Compiler {
  readonly problems: ConfigProblem[] = [];
  readonly #dialect: Dialect;
  readonly #metas = new Map<string, Level>();

  constructor(root: SectionNode, dialect: Dialect) {
    this.#dialect = dialect;
    // Made empty first, so that a reference may come before its MetaSection, or stand inside it.
    for (const entry of childrenOf(root)) {
      if (entry.name === 'MetaSection' && entry.args.length) this.#metas.set(entry.args[0], new Level());
    }
  }

  fill(level: Level, section: SectionNode): Level {
    const entries = childrenOf(section).filter((entry) => this.#isWellFormed(entry));
    for (const entry of entries) {
      if (isSection(entry)) this.#section(level, entry);
      else if (DIRECTIVE_ENTRIES.includes(entry.name)) this.#directive(level, entry);
      else if (REFERENCES.includes(entry.name)) this.#reference(level, entry);
    }
    for (const entry of entries) if (REQUIREMENTS.includes(entry.name)) this.#requirement(level, entry);
    return level;
  }

  #report(entry: Node, cause: string, index?: number): false {
    this.problems.push(problem('BAD_SPEC', placeOf(entry, index), cause));
    return false;
  }

  #isWellFormed(entry: Node): boolean {
    const { name, args } = entry;
    if (!ENTRIES.includes(name)) return this.#report(entry, `unknown entry ${excerpt(name)}${suggest(name, ENTRIES)}`);
    if (SECTION_ENTRIES.includes(name)) {
      return (isSection(entry) && args.length === 1) || this.#report(entry, `expected <${name} name> ... </${name}>`);
    }
    if (isSection(entry)) return this.#report(entry, `${name} is a directive: write it without "<" and ">"`);
    if (REFERENCES.includes(name) && args.length !== 2) {
      return this.#report(entry, `${name} takes the name of a section and the name of a MetaSection`);
    }
    return (args.length > 0 && !args[0].startsWith('/')) || this.#report(entry, `a name must follow ${name}`);
  }

  #declare<R extends Rule>(level: Level, rules: Map<string, R>, rule: R): void {
    const key = keyOf(rule.name, this.#dialect);
    const earlier = rules.get(key)?.entry;
    if (earlier) this.#report(rule.entry, `${excerpt(rule.name)} is already declared${onLine(earlier)}`, 0);
    rules.set(key, rule);
    if (rule.entry.name.startsWith('Multi')) level.marks.set(key, rule.name);
  }

  #declareSection(level: Level, entry: Node, inner: Level): void {
    const rule = { name: entry.args[0], multiple: !entry.name.startsWith('Single'), entry, level: inner };
    this.#declare(level, entry.name.startsWith('Named') ? level.named : level.unnamed, rule);
  }

  #section(level: Level, entry: SectionNode): void {
    if (entry.name !== 'MetaSection') this.#declareSection(level, entry, this.fill(new Level(), entry));
    else if (isRoot(entry.parent!)) this.fill(this.#metas.get(entry.args[0])!, entry);
    else this.#report(entry, `${describe(entry)} must stand at the top level`);
  }

  #reference(level: Level, entry: Node): void {
    const name = entry.args[1];
    const meta = this.#metas.get(name);
    if (!meta) this.#report(entry, `there is no <MetaSection ${excerpt(name)}>${suggest(name, this.#metas.keys())}`, 1);
    this.#declareSection(level, entry, meta ?? new Level());
  }

  #directive(level: Level, entry: Node): void {
    const { args } = entry;
    const patterns: DirectiveRule['patterns'][number][] = [];
    let fewest: number | undefined;
    for (let index = 1; index < args.length; index++) {
      const written = args[index];
      if (written === 'optional') {
        fewest ??= patterns.length;
      } else if (written === 'etc') {
        if (index === 1 || args[index - 1] === 'optional') this.#report(entry, '"etc" must follow a pattern', index);
        else if (index < args.length - 1) {
          this.#report(entry, `"etc" must come last, not before ${excerpt(args[index + 1])}`, index);
        }
      } else {
        try {
          patterns.push({ written, regExp: compilePattern(written) });
        } catch (error) {
          this.#report(entry, `bad pattern ${excerpt(written)}: ${(error as Error).message}`, index);
        }
      }
    }
    this.#declare(level, level.directives, {
      name: args[0],
      multiple: entry.name === 'MultiDirective',
      entry,
      patterns,
      fewest: fewest ?? patterns.length,
      most: args.length > 1 && args.at(-1) === 'etc' ? Infinity : patterns.length,
    });
  }

  #requirement(level: Level, entry: Node): void {
    const directives = entry.name === 'RequiredDirectives';
    const declared = directives ? [level.directives] : [level.unnamed, level.named];
    entry.args.forEach((name, index) => {
      const key = keyOf(name, this.#dialect);
      (directives ? level.requiredDirectives : level.requiredSections).set(key, name);
      if (declared.some((rules) => rules.has(key))) return;
      const cause = `${excerpt(name)} is required, but is not declared as a ${directives ? 'directive' : 'section'} here`;
      this.#report(entry, cause + suggest(name, namesOf(...declared)), index);
    });
  }
}

function readSpec(input: unknown): SectionNode {
  try {
    return buildTree(input, 'spec', '<spec>');
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    throw new ConfigError(error.problems.map((found) => ({ ...found, code: 'BAD_SPEC' })));
  }
}

/** Turns the text of a spec into the rules for the top level of a config in `dialect`. */
export function compileSpec(input: unknown, dialect: Dialect): Level {
  const root = readSpec(input);
  const compiler = new Compiler(root, dialect);
  const level = compiler.fill(new Level(), root);
  if (compiler.problems.length) throw new ConfigError(compiler.problems.sort((a, b) => a.line - b.line));
  return level;
}
