import type { Budget } from '../basics/budget.js';
import { UNKNOWN, type Maybe } from '../basics/facts.js';
import { compileWildcard } from '../basics/wildcards.js';
import type { Parameter, Token } from './tokens.js';
import type { Chance, Variables } from './variables.js';

/** What expanding a word needs. `${NAME:=value}` assigns, so it matters whether the command runs. */
export interface Scope {
  readonly variables: Variables;
  readonly budget: Budget;
  readonly runs: Chance;
}

/** Takes the shortest match off the start (`#`) or the end (`%`), or with the sign doubled the longest. */
function strip(value: string, operator: string, pattern: string, budget: Budget): string {
  const matches = compileWildcard(pattern);
  for (let step = 0; step <= value.length; step++) {
    const length = operator.length === 1 ? step : value.length - step;
    const cut = operator[0] === '#' ? length : value.length - length;
    budget.spendCharacters(length);
    if (operator[0] === '#' && matches(value.slice(0, cut))) return value.slice(cut);
    if (operator[0] === '%' && matches(value.slice(cut))) return value.slice(0, cut);
  }
  return value;
}

function expandParameter({ name, operator, word }: Parameter, scope: Scope): Maybe<string> {
  const value = scope.variables.get(name);
  if (!operator || !word || value === UNKNOWN) return value ?? '';
  if (/[#%]/.test(operator)) {
    const pattern = expand(word, scope);
    // The parts do not record which wildcards were quoted.
    if (pattern === UNKNOWN || (/["'\\]/.test(word.text) && /[*?[\\]/.test(pattern))) return UNKNOWN;
    return strip(value ?? '', operator, pattern, scope.budget);
  }
  const isSet = operator.startsWith(':') ? !!value : value !== undefined;
  if (operator.endsWith('+')) return isSet ? expand(word, scope) : '';
  if (isSet) return value!;
  const fallback = expand(word, scope);
  if (operator.endsWith('=')) scope.variables.change(name, { value: fallback }, scope.runs);
  return fallback;
}

/** The value of a word, without its quotes and with its variables put in. */
export function expand({ parts = [] }: Token, scope: Scope): Maybe<string> {
  const pieces = parts.map((part) => (typeof part === 'object' ? expandParameter(part, scope) : part));
  if (pieces.includes(UNKNOWN)) return UNKNOWN;
  for (const piece of pieces) scope.budget.spendCharacters((piece as string).length);
  return pieces.join('');
}

/** The arguments that words give a command: those without quotes are split at blanks. */
export function expandAll(words: readonly Token[], scope: Scope): Maybe<string[]> {
  const values = words.map((word) => expand(word, scope));
  if (values.includes(UNKNOWN)) return UNKNOWN;
  return (values as string[]).flatMap((value, index) =>
    /["'\\]/.test(words[index].text) ? value : value.split(/[ \t\n]+/).filter(Boolean),
  );
}
