import { BACKSLASH, GREATER, LESS, SLASH, isBlank, isQuote, skipBlanks, trimBlanks } from '../basics/characters.js';
import { INVISIBLE, isNegatable, splitsItself } from '../basics/dialect.js';
import { excerpt } from '../basics/errors.js';
import { findClosingQuote, unquote } from './quotes.js';
import { Statement } from './statement.js';

function reportOpenQuote(statement: Statement, at: number): void {
  statement.report('slip', 'UNCLOSED_QUOTE', at, 'this quote is never closed, so it runs to the end of the line');
}

function splitArguments(statement: Statement, text: string, at: number, to: number, negatable = false): void {
  while ((at = skipBlanks(text, at, to)) < to) {
    const start = at;
    const open = negatable && text[start] === '!' ? start + 1 : start;
    let value: string;
    if (isQuote(text.charCodeAt(open))) {
      at = findClosingQuote(text, open, to);
      value = text.slice(start, open) + unquote(text, open, at);
      if (at < to) at++;
      else reportOpenQuote(statement, open);
    } else {
      let escapes = false;
      for (; at < to; at++) {
        const code = text.charCodeAt(at);
        if (isBlank(code)) break;
        if (code === BACKSLASH) escapes = true;
      }
      value = text.slice(start, at);
      if (escapes) value = value.replaceAll('\\\\', '\\');
    }
    statement.add(value, start, at);
  }
}

/** mod_rewrite unescapes nothing, not even a quote. A backslash only keeps the next blank from splitting. */
function splitRewriteArguments(statement: Statement, text: string, at: number, to: number): void {
  while ((at = skipBlanks(text, at, to)) < to) {
    const start = at;
    const first = text.charCodeAt(at);
    if (isQuote(first)) {
      do at++;
      while (at < to && text.charCodeAt(at) !== first);
      const value = text.slice(start + 1, at);
      if (at < to) at++;
      else reportOpenQuote(statement, start);
      statement.add(value, start, at);
    } else {
      do at++;
      while (at < to && (!isBlank(text.charCodeAt(at)) || text.charCodeAt(at - 1) === BACKSLASH));
      statement.add(text.slice(start, at), start, at);
    }
  }
}

function scanClosingTag(statement: Statement, word: string, text: string, from: number, to: number): void {
  const rest = skipBlanks(text, statement.nameEnd, to);
  if (!word.endsWith('>')) {
    const cause = `a closing tag must be one word of the form </Name>, not ${excerpt(text.slice(from, to))}`;
    return statement.report('error', 'BAD_TAG', from, cause);
  }
  statement.kind = 'close';
  statement.name = word.slice(2, -1);
  if (rest < to) statement.report('slip', 'BAD_TAG', rest, `the text after ${excerpt(word)} is ignored`);
}

function scanOpeningTag(statement: Statement, word: string, text: string, from: number, to: number): void {
  const complete = word.endsWith('>');
  const name = (statement.name = word.slice(1, complete ? -1 : undefined));
  if (!name) return statement.report('error', 'BAD_TAG', from, 'a name must follow "<" directly');
  if (isQuote(text.charCodeAt(from)) && /\s/.test(name)) {
    return statement.report('error', 'BAD_TAG', from, 'the name of a section cannot contain a blank');
  }

  const rest = skipBlanks(text, statement.nameEnd, to);
  let bracket = to - 1;
  while (bracket >= rest && text.charCodeAt(bracket) !== GREATER) bracket--;
  if (bracket >= rest) {
    const after = skipBlanks(text, bracket + 1, to);
    if (after < to) statement.report('slip', 'BAD_TAG', after, `the text after the tag <${excerpt(name)}> is ignored`);
    splitArguments(statement, text, rest, bracket, isNegatable(name));
  } else if (!complete) {
    statement.report(
      rest < to ? 'skippable' : 'slip',
      'BAD_TAG',
      from,
      `the tag <${excerpt(name)} lacks its closing ">"`,
    );
    splitArguments(statement, text, rest, to, isNegatable(name));
  } else if (rest < to) {
    return statement.report(
      'error',
      'BAD_TAG',
      rest,
      `httpd allows nothing after ${excerpt(word)}, not even a comment`,
    );
  }
  statement.kind = 'open';
}

/** Reads a line that is neither blank nor a comment, as httpd 2.4 does. */
export function scanApache(statement: Statement, text: string, from: number, to: number): void {
  let word: string;
  let at = from;
  if (isQuote(text.charCodeAt(from))) {
    at = findClosingQuote(text, from, to);
    word = unquote(text, from, at);
    if (at < to) at++;
    else reportOpenQuote(statement, from);
    if (!word) return statement.report('slip', 'BAD_NAME', from, 'a line with an empty name is ignored');
  } else {
    let plain = true;
    for (; at < to; at++) {
      const code = text.charCodeAt(at);
      if (code > 0x20 && code < 0x7f) continue;
      if (isBlank(code)) break;
      plain = false;
    }
    word = text.slice(from, at);
    if (!plain && INVISIBLE.test(word)) {
      statement.report('slip', 'BAD_NAME', from, `the name ${excerpt(word)} contains an invisible character`);
    }
  }
  statement.nameEnd = at;

  if (word.charCodeAt(0) === LESS) {
    const closes = word.length > 1 && word.charCodeAt(1) === SLASH;
    return (closes ? scanClosingTag : scanOpeningTag)(statement, word, text, from, to);
  }
  if (word.length > 1 && word.charCodeAt(word.length - 1) === GREATER) {
    statement.report('slip', 'BAD_NAME', from, `the ">" in ${excerpt(word)} is ignored; a tag starts with "<"`);
    word = word.slice(0, -1);
  }
  statement.kind = 'directive';
  statement.name = word;
  (splitsItself(word) ? splitRewriteArguments : splitArguments)(statement, text, at, to);
}

/**
 * The name, if a plain line is a directive with an ordinary one. No fault can lie in the arguments of such a line,
 * so `splitPlainDirective` can wait until somebody wants them. Most lines are like that, and most are never asked.
 */
export function scanPlainName(text: string, from: number, to: number): string | undefined {
  for (let at = from; at < to; at++) {
    const code = text.charCodeAt(at);
    if (code > GREATER ? code >= 0x7f : code <= 0x20 || code === LESS || code === GREATER) {
      return isBlank(code) ? text.slice(from, at) : undefined;
    }
  }
  return text.slice(from, to);
}

export function splitPlainDirective(name: string, line: string): string[] {
  const statement = new Statement(false);
  const at = skipBlanks(line, 0, line.length) + name.length;
  (splitsItself(name) ? splitRewriteArguments : splitArguments)(statement, line, at, trimBlanks(line, at, line.length));
  return statement.args;
}
