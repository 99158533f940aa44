import { keyOf, type Dialect } from '../basics/dialect.js';
import { ConfigError, problem, excerpt, type ConfigErrorCode, type ConfigProblem } from '../basics/errors.js';
import { addMarks } from '../tree/marks.js';
import { isSection, type Node, type SectionNode } from '../tree/node.js';
import { describe, locator, onLine, placeOf, within } from '../tree/places.js';
import { namesOf, type DirectiveRule, type Level, type Rule } from './compile.js';
import { suggest } from './suggest.js';

function countInWords({ fewest, most }: DirectiveRule): string {
  const count = fewest === most ? `${most || 'no'}` : most === Infinity ? `at least ${fewest}` : `${fewest} to ${most}`;
  return `${count} argument${/^(?:at least )?1$/.test(count) ? '' : 's'}`;
}

/** What to write instead of an element that the level does not allow. */
function hint(name: string, key: string, level: Level): string {
  if (level.directives.has(key)) return `; it is a directive, written without "<" and ">"`;
  if (level.unnamed.has(key)) return `; it is a section with no argument: <${excerpt(name)}>`;
  if (level.named.has(key)) return `; it is a section with an argument: <${excerpt(name)} ...>`;
  return suggest(name, namesOf(level.directives, level.unnamed, level.named));
}

class Verifier {
  readonly problems: ConfigProblem[] = [];
  readonly #dialect: Dialect;
  /** A mistake tends to recur in every section of a kind, and finding the nearest name is slow. */
  readonly #hints = new Map<Level, Map<string, string>>();

  constructor(dialect: Dialect) {
    this.#dialect = dialect;
  }

  section(section: SectionNode, level: Level): void {
    const seen = new Map<Rule | undefined, Node>();
    addMarks(section, level.marks, this.#dialect);
    for (let node = section.body.first; node; node = node.next) {
      const key = keyOf(node.name, this.#dialect);
      const rule = (!isSection(node) ? level.directives : node.args.length ? level.named : level.unnamed).get(key);
      if (!rule) {
        this.#unknown(node, key, level);
        continue;
      }
      const first = seen.get(rule);
      if (!first) seen.set(rule, node);
      else if (!rule.multiple) {
        const earlier = first.line ? `, and already stands${onLine(first, node)}` : '';
        this.#report('REPEATED_ELEMENT', node, `${describe(node)} may occur only once ${within(section)}${earlier}`);
      }
      if ('level' in rule) this.section(node as SectionNode, rule.level);
      else this.#directive(node, rule);
    }

    for (const [key, name] of level.requiredDirectives) {
      if (!seen.has(level.directives.get(key))) this.#missing(section, `directive ${excerpt(name)}`);
    }
    for (const [key, name] of level.requiredSections) {
      const present = seen.has(level.unnamed.get(key)) || seen.has(level.named.get(key));
      if (!present) this.#missing(section, `section <${excerpt(name)}>`);
    }
  }

  #report(code: ConfigErrorCode, node: Node, cause: string, index?: number): void {
    this.problems.push(problem(code, placeOf(node, index), cause));
  }

  #missing(section: Node, what: string): void {
    this.#report('MISSING_ELEMENT', section, `the required ${what} is missing ${within(section)}`);
  }

  #unknown(node: Node, key: string, level: Level): void {
    const hints = this.#hints.get(level) ?? new Map<string, string>();
    if (!hints.has(node.name)) this.#hints.set(level, hints.set(node.name, hint(node.name, key, level)));
    const what = `${isSection(node) ? 'section' : 'directive'} ${describe(node)}`;
    this.#report('UNKNOWN_ELEMENT', node, `unknown ${what} ${within(node.parent!)}${hints.get(node.name)}`);
  }

  #directive(node: Node, rule: DirectiveRule): void {
    const { args } = node;
    const { patterns, fewest, most } = rule;
    let locate;
    for (let index = 0; index < args.length && index < most; index++) {
      const { regExp, written } = patterns[Math.min(index, patterns.length - 1)];
      if (regExp.test(args[index])) continue;
      locate ??= locator(node);
      const argument = `argument ${index + 1} of ${describe(node)}, "${excerpt(args[index])}",`;
      this.problems.push(problem('ARGUMENT_MISMATCH', locate(index), `${argument} does not match ${excerpt(written)}`));
    }
    if (args.length < fewest || args.length > most) {
      const cause = `${describe(node)} takes ${countInWords(rule)}, but has ${args.length}`;
      this.#report('ARGUMENT_COUNT', node, cause, args.length > most ? most : undefined);
    }
  }
}

/** Checks a section against a level of a spec, and marks its Multi names. Throws every problem at once. */
export function verifyTree(section: SectionNode, level: Level, dialect: Dialect): void {
  const verifier = new Verifier(dialect);
  verifier.section(section, level);
  if (verifier.problems.length) throw new ConfigError(verifier.problems);
}
