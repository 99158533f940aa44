import { show, type Line } from '@perltie/config-generic/kind';
import type { Budget } from '../basics/budget.js';
import { refuse } from '../basics/refusal.js';

const escapeRegExp = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');

/** A `<Macro>` of mod_macro. Its body is text until it is used, so the tags in it need not pair up. */
export class Macro {
  readonly name: string;
  readonly body: readonly Line[];
  readonly #parameters: readonly string[];
  /** Finds the parameters. Where one is the start of another, the longer wins. */
  readonly #pattern: RegExp | undefined;

  /** `args` are those of the tag. */
  constructor([name, ...rest]: readonly string[], body: readonly Line[]) {
    if (!name) refuse('BAD_DIRECTIVE', '<Macro> needs a name');
    // Flags such as /IgnoreEmptyArgs only silence httpd's warnings.
    while (rest[0]?.startsWith('/')) rest.shift();
    if (rest.includes('') || new Set(rest).size < rest.length) {
      refuse('BAD_DIRECTIVE', `each parameter of the macro ${show(name)} needs a name of its own`);
    }
    this.name = name;
    this.body = body;
    this.#parameters = rest;
    const longestFirst = rest.toSorted((a, b) => b.length - a.length);
    this.#pattern = rest.length ? new RegExp(longestFirst.map(escapeRegExp).join('|'), 'g') : undefined;
  }

  /** Makes a function that puts `values` into a line of the body. */
  bind(values: readonly string[], budget: Budget): (content: string) => string {
    const parameters = this.#parameters;
    if (values.length !== parameters.length) {
      const wanted = parameters.length ? `the arguments ${show(parameters.join(' '))}` : 'no arguments';
      refuse('BAD_DIRECTIVE', `the macro ${show(this.name)} takes ${wanted}, but is given ${values.length}`);
    }
    const replace = (parameter: string): string => {
      const value = values[parameters.indexOf(parameter)];
      budget.spendCharacters(value.length);
      return parameter.startsWith('@') ? `"${value.replace(/["\\]/g, '\\$&')}"` : value;
    };
    return (content) => (this.#pattern ? content.replace(this.#pattern, replace) : content);
  }
}
