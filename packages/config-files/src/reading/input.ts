import { isComment, readLines, rewrite, show, type Added, type Line, type Source } from '@perltie/config-generic/kind';
import type { Budget } from '../basics/budget.js';
import { refuse } from '../basics/refusal.js';
import type { Macro } from '../httpd/macro.js';

interface Expansion {
  readonly macro: Macro;
  readonly via: Added | undefined;
  readonly fill: (content: string) => string;
  next: number;
}

/** The lines of one file. Those of a macro are spliced in as text, so a section may start in one and end outside it. */
export class Input {
  readonly #text: string;
  readonly #nextInFile: () => Line | undefined;
  readonly #via: Added | undefined;
  readonly #budget: Budget;
  readonly #expansions: Expansion[] = [];
  #expanding: Set<string> | undefined;
  /** The last line of the file so far, if it came straight after a macro. */
  #afterMacro: Line | undefined;

  constructor(source: Source, via: Added | undefined, budget: Budget) {
    budget.spendCharacters(source.text.length);
    this.#text = source.text;
    this.#nextInFile = readLines(source);
    this.#via = via;
    this.#budget = budget;
  }

  /** The `Include` or `Use` that brought in the last line. */
  get via(): Added | undefined {
    return this.#expansions.length ? this.#expansions.at(-1)!.via : this.#via;
  }

  /** Once all is read: the line that mod_macro loses, because it follows a `Use` and ends the file with no line end. */
  get lostLine(): Line | undefined {
    const line = this.#afterMacro;
    return line && this.#text.slice(this.#text.lastIndexOf('\n') + 1).trim() === line.content ? line : undefined;
  }

  next(): Line | undefined {
    const wasInMacro = this.#expansions.length > 0;
    let line = wasInMacro ? this.#nextInMacro() : undefined;
    if (!line && (line = this.#nextInFile())) this.#afterMacro = wasInMacro && !line.lead ? line : undefined;
    if (line) this.#budget.spendStatement();
    return line;
  }

  /** Has the body of a macro come next. */
  expand(macro: Macro, values: readonly string[], via: Added | undefined): void {
    const fill = macro.bind(values, this.#budget);
    const key = macro.name.toLowerCase();
    if (this.#expanding?.has(key)) refuse('LOOP', `the macro ${show(macro.name)} uses itself`);
    this.#budget.spendExpansion();
    (this.#expanding ??= new Set()).add(key);
    this.#expansions.push({ macro, via, fill, next: 0 });
  }

  #nextInMacro(): Line | undefined {
    for (let expansion; (expansion = this.#expansions.at(-1)); ) {
      const written = expansion.macro.body.at(expansion.next++);
      if (!written) {
        this.#expanding!.delete(expansion.macro.name.toLowerCase());
        this.#expansions.pop();
        continue;
      }
      this.#budget.spendCharacters(written.lead.length + written.text.length);
      const content = expansion.fill(written.content);
      const line = content === written.content ? written : rewrite(written, content);
      // An argument of "#" is the usual way to switch a line of a macro off.
      if (!isComment(line)) return line;
    }
    return undefined;
  }
}
