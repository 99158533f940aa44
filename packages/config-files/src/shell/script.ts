import { UNKNOWN } from '../basics/facts.js';
import { refuse } from '../basics/refusal.js';
import { MAX_NESTING, type Token, type Tokens } from './tokens.js';
import type { Chance } from './variables.js';

/** Carries out a simple command, and tells whether it succeeds. */
export type Run = (words: readonly Token[], runs: true | typeof UNKNOWN) => Chance;

export const not = (chance: Chance): Chance => (chance === UNKNOWN ? chance : !chance);
const both = (a: Chance, b: Chance): Chance => (a === false || b === false ? false : a === true ? b : UNKNOWN);
const either = (a: Chance, b: Chance): Chance => not(both(not(a), not(b)));

/** The blocks that are not followed, by their first and last word. What is set in one is unknown afterwards. */
const BLOCKS: ReadonlyMap<string, string> = new Map([
  ['for', 'done'],
  ['while', 'done'],
  ['until', 'done'],
  ['case', 'esac'],
  ['(', ')'],
  ['{', '}'],
]);

/** Follows the control flow of a shell script: `if`, `&&`, `||` and `return`. Methods are told if their part runs. */
export class Script {
  readonly #tokens: Tokens;
  readonly #run: Run;
  #returned: Chance = false;
  #depth = 0;
  /** Whether this may be the body of a function, where `return` does not end the script. */
  #inBraces = false;

  constructor(tokens: Tokens, run: Run) {
    this.#tokens = tokens;
    this.#run = run;
  }

  follow(runs: Chance): void {
    this.#list(runs, ['']);
  }

  #accept(...texts: string[]): string | undefined {
    return texts.includes(this.#tokens.current.text) ? this.#tokens.take().text : undefined;
  }

  /** Follows commands up to one of `ends`, and tells whether the last one succeeds. */
  #list(runs: Chance, ends: readonly string[]): Chance {
    if (++this.#depth > MAX_NESTING) refuse('TOO_DEEP', `commands are nested more than ${MAX_NESTING} deep`);
    let succeeds: Chance = true;
    for (let text; !ends.includes((text = this.#tokens.current.text));) {
      if (!text) refuse('UNCLOSED_SECTION', `the script ends where "${ends.at(-1)}" is still missing`);
      // In a `case`, the patterns pass for commands.
      if (!this.#accept('\n', ';', ';;', '&', '|', ')', 'do')) succeeds = this.#chain(runs);
    }
    this.#depth--;
    return succeeds;
  }

  #chain(runs: Chance): Chance {
    let succeeds = this.#command(runs);
    for (let operator; (operator = this.#accept('&&', '||'));) {
      while (this.#accept('\n'));
      succeeds =
        operator === '&&'
          ? both(succeeds, this.#command(both(runs, succeeds)))
          : either(succeeds, this.#command(both(runs, not(succeeds))));
    }
    return succeeds;
  }

  #command(runs: Chance): Chance {
    const negated = this.#accept('!');
    const end = BLOCKS.get(this.#tokens.current.text);
    const succeeds = end ? this.#block(runs, end) : this.#accept('if') ? this.#branch(runs) : this.#simple(runs);
    return negated ? not(succeeds) : succeeds;
  }

  #block(runs: Chance, end: string): Chance {
    const outer = this.#inBraces;
    this.#inBraces ||= end === '}';
    // A loop's first word stays, for `run` to see which variable it sets.
    if (this.#tokens.current.text === 'for') this.#simple(both(runs, UNKNOWN));
    else this.#tokens.take();
    this.#list(both(runs, UNKNOWN), [end]);
    this.#tokens.take();
    this.#inBraces = outer;
    return UNKNOWN;
  }

  #branch(runs: Chance): Chance {
    let reached = runs;
    do {
      const holds = this.#list(reached, ['then']);
      this.#tokens.take();
      this.#list(both(reached, holds), ['elif', 'else', 'fi']);
      reached = both(reached, not(holds));
    } while (this.#accept('elif'));
    if (this.#accept('else')) this.#list(reached, ['fi']);
    this.#tokens.take();
    return UNKNOWN;
  }

  #simple(reached: Chance): Chance {
    const tokens = this.#tokens;
    const words: Token[] = [];
    while (tokens.current.parts || /[<>]/.test(tokens.current.text)) {
      const token = tokens.take();
      if (token.parts) words.push(token);
      // A redirection changes no variable, and its target is no argument.
      else tokens.take();
    }
    const runs = both(reached, not(this.#returned));
    if (runs === false) return false;
    if (!/^(?:return|exit)$/.test(words[0]?.text)) return this.#run(words, runs);
    if (!this.#inBraces) this.#returned = either(this.#returned, reached);
    return UNKNOWN;
  }
}
