import { HASH, LESS } from '../basics/characters.js';
import type { Syntax } from '../basics/dialect.js';
import { Lines } from './lines.js';
import { scanApache } from './scan-apache.js';
import { scanGeneric } from './scan-generic.js';
import { Statement } from './statement.js';

export const isBlankOrComment = ({ text, from, to }: Lines): boolean => from === to || text.charCodeAt(from) === HASH;

/** Reads the current line, and the here-document that it may start. */
export function scan(lines: Lines, syntax: Syntax, withSpans: boolean): Statement {
  const statement = new Statement(withSpans);
  if (isBlankOrComment(lines)) return statement;
  const { text, from, to } = lines;
  if (text.charCodeAt(from + 1) === LESS && /^<<\s*include\b/i.test(text.slice(from, to))) {
    const cause = '<<include ...>> is not supported; write "Include FILE", which @perltie/config-files follows';
    statement.report('error', 'BAD_TAG', from, cause);
  } else if (syntax === 'apache') scanApache(statement, text, from, to);
  else scanGeneric(statement, lines, syntax === 'spec');
  return statement;
}

/** Reads an element's own text again. The tree keeps no positions of arguments, since few are ever needed. */
export function rescan(text: string, syntax: Syntax, number = 1): { lines: Lines; statement: Statement } {
  const lines = new Lines(text, syntax, number);
  lines.next();
  return { lines, statement: scan(lines, syntax, true) };
}
