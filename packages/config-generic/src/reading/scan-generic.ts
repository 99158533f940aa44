import {
  COMMA,
  EQUALS,
  GREATER,
  HASH,
  LESS,
  SLASH,
  isBlank,
  isQuote,
  skipBlanks,
  trimBlanks,
} from '../basics/characters.js';
import { GENERIC_PUNCTUATION, INVISIBLE } from '../basics/dialect.js';
import { excerpt } from '../basics/errors.js';
import type { Lines } from './lines.js';
import { findClosingQuote, unquote } from './quotes.js';
import type { Statement } from './statement.js';

const separates = (code: number): boolean => isBlank(code) || code === COMMA;

/** The end of the `/pattern/flags` at `at`, or -1. A slash ends it only where the argument can end too. */
function findPatternEnd(text: string, at: number, to: number): number {
  const token = /\\[^]|\[:\^?\w+:\]|\[\^?\]?|\]|\/[a-z]*/g;
  let inClass = false;
  token.lastIndex = at + 1;
  for (let match; (match = token.exec(text)) && token.lastIndex <= to;) {
    const [found] = match;
    if (found[0] === '/') {
      if (!inClass && (token.lastIndex === to || separates(text.charCodeAt(token.lastIndex)))) return token.lastIndex;
    } else if (found[0] !== '\\' && found[1] !== ':') {
      // A "]" straight after the opening bracket is a member of the class.
      inClass = !(inClass && found.endsWith(']')) && found !== ']';
    }
  }
  return -1;
}

/** Reads one argument and returns its end, or -1 after an error. */
function scanArgument(statement: Statement, text: string, start: number, to: number, patterns: boolean): number {
  const first = text.charCodeAt(start);
  let end = start;
  if (isQuote(first)) {
    end = findClosingQuote(text, start, to) + 1;
    if (end > to) statement.report('error', 'UNCLOSED_QUOTE', start, 'this quote is never closed');
    else if (end < to && !separates(text.charCodeAt(end))) {
      statement.report('error', 'BAD_SEPARATOR', end, 'a blank or a comma must follow a closing quote');
    } else statement.add(unquote(text, start, end - 1), start, end);
  } else if (first === COMMA) {
    statement.report('error', 'BAD_SEPARATOR', start, 'no argument before this comma; write "" for an empty one');
  } else {
    if (patterns && first === SLASH) end = findPatternEnd(text, start, to);
    else while (end < to && !separates(text.charCodeAt(end))) end++;
    if (end < 0) statement.report('error', 'BAD_SPEC', start, 'this pattern has no closing "/", or leaves a "[" open');
    else statement.add(text.slice(start, end), start, end);
  }
  return statement.fault ? -1 : end;
}

function splitArguments(statement: Statement, text: string, at: number, to: number, patterns: boolean): void {
  while (at < to) {
    const start = at;
    const end = scanArgument(statement, text, start, to, patterns);
    if (end < 0) return;
    at = skipBlanks(text, end, to);
    if (at === to) {
      if (text.charCodeAt(start) === LESS && /^<<\w+$/.test(text.slice(start, end))) {
        const cause = 'a here-document must be the only argument of a directive; if this is text, quote it';
        statement.report('error', 'BAD_HERE_DOCUMENT', start, cause);
      }
    } else if (text.charCodeAt(at) === COMMA) {
      const comma = at;
      at = skipBlanks(text, comma + 1, to);
      if (at === to) statement.report('slip', 'BAD_SEPARATOR', comma, 'this comma is ignored; "\\" continues a line');
    }
  }
}

/** Reads the name and the optional `=`, and returns where the arguments start. */
function scanName(statement: Statement, text: string, from: number, to: number): number {
  let at = from;
  while (at < to && !isBlank(text.charCodeAt(at)) && text.charCodeAt(at) !== EQUALS) at++;
  const name = (statement.name = text.slice(from, at));
  statement.nameEnd = at;
  const odd = GENERIC_PUNCTUATION.exec(name) ?? INVISIBLE.exec(name);
  if (!name) statement.report('error', 'BAD_NAME', from, 'a name is missing here');
  else if (odd) {
    statement.report(
      'error',
      'BAD_NAME',
      from + odd.index,
      `a name cannot contain ${excerpt(odd[0])} (in ${excerpt(name)})`,
    );
  }
  at = skipBlanks(text, at, to);
  return at < to && text.charCodeAt(at) === EQUALS ? skipBlanks(text, at + 1, to) : at;
}

/** Where a tag's line ends without its comment: after the first unquoted ">" that a "#" follows. */
function findTagEnd(text: string, from: number, to: number): number {
  // In `<when colour > #fff>`, the last word belongs to the tag.
  const lastBracket = text.charCodeAt(to - 1) === GREATER ? text.lastIndexOf('<', to - 1) : to;
  for (let at = from + 1; at < to; at++) {
    const code = text.charCodeAt(at);
    if (code === GREATER) {
      const hash = skipBlanks(text, at + 1, to);
      if (hash === to || text.charCodeAt(hash) !== HASH) continue;
      if (hash < lastBracket || isBlank(text.charCodeAt(hash + 1))) return at + 1;
    } else if (isQuote(code) && (separates(text.charCodeAt(at - 1)) || text.charCodeAt(at - 1) === EQUALS)) {
      at = findClosingQuote(text, at, to);
    }
  }
  return to;
}

function scanTag(statement: Statement, text: string, from: number, to: number): void {
  if (text.charCodeAt(to - 1) !== GREATER) {
    const cause = `a tag must end its line with ">", and ${excerpt(text.slice(from, to))} does not`;
    return statement.report('error', 'BAD_TAG', from, cause);
  }
  const closes = text.charCodeAt(from + 1) === SLASH;
  const end = trimBlanks(text, from, to - 1);
  const at = scanName(statement, text, from + (closes ? 2 : 1), end);
  statement.kind = closes ? 'close' : 'open';
  if (!closes) splitArguments(statement, text, at, end, false);
  else if (statement.nameEnd < end) statement.report('error', 'BAD_TAG', at, 'a closing tag holds only the name');
}

function scanHereDocument(statement: Statement, lines: Lines, at: number): void {
  const { text, to } = lines;
  const marker = /^(["']?)([^\s"']+)\1$/.exec(text.slice(skipBlanks(text, at + 2, to), to))?.[2];
  const value = marker && lines.takeUntil(marker);
  if (value === undefined) {
    const cause = marker
      ? `this here-document never ends: no later line holds only ${excerpt(marker)}`
      : 'one word, the end marker of the here-document, must follow "<<"; if this is text, quote it';
    return statement.report('error', 'BAD_HERE_DOCUMENT', at, cause);
  }
  statement.marker = marker;
  statement.add(value, at, to);
}

/** Reads a line that is neither blank nor a comment. With `patterns`, `/.../flags` is one argument. */
export function scanGeneric(statement: Statement, lines: Lines, patterns: boolean): void {
  const { text, from, to } = lines;
  if (text.charCodeAt(from) === LESS) return scanTag(statement, text, from, findTagEnd(text, from, to));
  statement.kind = 'directive';
  const at = scanName(statement, text, from, to);
  if (at < to && text.startsWith('<<', at)) scanHereDocument(statement, lines, at);
  else splitArguments(statement, text, at, to, patterns);
}
