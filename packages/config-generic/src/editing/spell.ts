import { indentOf, lineEndOf, withLineEnds } from '../basics/characters.js';
import { GENERIC_PUNCTUATION, INVISIBLE, isNegatable, splitsItself, type Syntax } from '../basics/dialect.js';
import { codePointName, fail, excerpt } from '../basics/errors.js';
import { findUnencodable } from '../reading/encoding.js';
import { quote } from '../reading/quotes.js';
import { rescan } from '../reading/scan.js';
import type { Fault } from '../reading/statement.js';
import { isRoot, isSection, type File, type Node } from '../tree/node.js';
import { describe, placeOf } from '../tree/places.js';
import { checkOneArgument } from './tags.js';

function refuse(node: Node, cause: string): never {
  fail('UNWRITABLE', placeOf(node), `${describe(node)}: ${cause}`);
}

/** Refuses a name that the dialect cannot write; with no dialect, one that none can. */
export function checkName(node: Node, syntax: Syntax | undefined): void {
  const { name } = node;
  const odd =
    INVISIBLE.exec(name) ??
    (isSection(node) ? /^\/|[<>\\]/ : /^[#"']|[<>\\]/).exec(name) ??
    (syntax === 'generic' ? GENERIC_PUNCTUATION.exec(name) : null);
  if (!name) fail('BAD_NAME', placeOf(node), 'an element needs a name');
  if (odd) fail('BAD_NAME', placeOf(node), `"${excerpt(name)}" cannot be a name, because of "${excerpt(odd[0])}"`);
}

/** Refuses arguments that no dialect can write. */
export function checkArguments(node: Node, args: readonly string[]): void {
  for (const value of args) {
    const odd = /[\0\r\p{Cs}]/u.exec(value);
    if (odd) refuse(node, `an argument cannot contain ${codePointName(odd[0])}`);
  }
}

/** Refuses a comment that could not be read back. */
export function checkComment(node: Node, comment: string): void {
  if (isRoot(node)) fail('UNWRITABLE', placeOf(node), 'nothing stands above the root; comment its first element');
  const odd = /[\0\p{Cs}]/u.exec(comment);
  if (odd) refuse(node, `a comment cannot contain ${codePointName(odd[0])}`);
  if (node.file) checkEncodable(node, comment, node.file);
}

export function checkEncodable(node: Node, text: string, { encoding }: File): void {
  const odd = findUnencodable(text, encoding);
  if (!odd) return;
  const remedy = 'parse(config.toString()) gives a copy that is written as UTF-8';
  refuse(node, `the file is in Windows-1252, which has no "${excerpt(odd)}" (${codePointName(odd)}); ${remedy}`);
}

// `${NAME}` is quoted because httpd puts the variable's value in before it splits the line.
const NEEDS_APACHE_QUOTES = /^$|^["'#]|[\s>]|\\\\|\\$|\$\{|^\/\*(?![./])/;
const NEEDS_GENERIC_QUOTES = /^$|^["'#=<]|[\s,]|\\$|[\\>]#|^\/\*(?![./])/;
const NEEDS_REWRITE_QUOTES = /^$|^["']|(?<!\\)[ \t\v\f]|[\\\s]$/;

/** mod_rewrite has no escapes, so a value needs a quote that it does not contain. */
function spellForRewrite(node: Node, value: string, mark: string | undefined): string {
  const bare = !NEEDS_REWRITE_QUOTES.test(value);
  if (bare && !mark && !value.includes('${')) return value;
  const usable = [mark ?? '"', '"', "'"].find((candidate) => !value.includes(candidate));
  if (usable) return usable + value + usable;
  return bare
    ? value
    : refuse(node, `mod_rewrite cannot read "${excerpt(value)}": it needs quotes but holds both kinds`);
}

function spellForApache(value: string, mark: string | undefined): string {
  // <IfVersion >= 2.4> reads better bare, and only the last ">" ends a tag.
  const operator = /^!?>=?$/.test(value);
  return mark || (NEEDS_APACHE_QUOTES.test(value) && !operator) ? quote(value, mark ?? '"') : value;
}

/** One argument as it is written. `mark` is the quote that the argument in this place had before. */
function spellArgument(node: Node, value: string, syntax: Syntax, mark?: string): string {
  if (syntax !== 'apache') return mark || NEEDS_GENERIC_QUOTES.test(value) ? quote(value, mark ?? '"') : value;
  if (!isSection(node) && splitsItself(node.name)) return spellForRewrite(node, value, mark);
  if (isSection(node)) checkOneArgument(node, value, true);
  const negated = isSection(node) && isNegatable(node.name) && /^!./s.test(value);
  return negated ? `!${spellForApache(value.slice(1), mark)}` : spellForApache(value, mark);
}

function spellHereDocument(head: string, value: string, wanted: string): string {
  const taken = new Set(value.split('\n').map((line) => line.trim()));
  let marker = wanted;
  for (let count = 1; taken.has(marker); count++) marker = wanted + count;
  return `${head}<<${marker}\n${value}\n${marker}\n`;
}

function readsBack(text: string, node: Node, args: readonly string[], syntax: Syntax, oldFault?: Fault): boolean {
  const { lines, statement } = rescan(text, syntax);
  const { fault } = statement;
  return (
    lines.end === text.length &&
    !lines.dangling &&
    (!fault || (fault.code === oldFault?.code && fault.severity === oldFault.severity)) &&
    statement.kind === (isSection(node) ? 'open' : 'directive') &&
    statement.name === node.name &&
    statement.args.length === args.length &&
    statement.args.every((value, index) => value === args[index])
  );
}

/** The node's line with these arguments, written afresh: unindented, and ending in LF. */
export function spell(node: Node, args: readonly string[], syntax: Syntax): string {
  checkName(node, syntax);
  let text: string;
  if (args.some((value) => value.includes('\n'))) {
    if (syntax === 'apache') refuse(node, 'httpd has no way to write a line break in an argument');
    if (isSection(node) || args.length > 1) {
      refuse(node, 'a line break needs a here-document, which must be the only argument of a directive');
    }
    text = spellHereDocument(`${node.name} `, args[0], 'END');
  } else {
    const words = [node.name, ...args.map((value) => spellArgument(node, value, syntax))].join(' ');
    text = isSection(node) ? `<${words}>\n` : `${words}\n`;
  }
  return readsBack(text, node, args, syntax) ? text : refuse(node, 'these arguments would not read back as they are');
}

/** The node's text with only the differing arguments replaced; `undefined` where that cannot work. */
function patch(node: Node, args: readonly string[], syntax: Syntax): string | undefined {
  const { text, args: old } = node;
  const { lines, statement } = rescan(text, syntax);
  const spans = statement.spans!;
  const startOf = (index: number): number => lines.sourceOffset(spans[2 * index]);
  const endOf = (index: number): number => lines.sourceOffset((spans[2 * index + 1] ?? statement.nameEnd) - 1) + 1;
  const checked = (result: string): string | undefined =>
    readsBack(result, node, args, syntax, statement.fault) ? result : undefined;

  const multiline = args.some((value) => value.includes('\n'));
  if (multiline || statement.marker) {
    if (syntax === 'apache' || isSection(node) || args.length !== 1 || !old.length) return undefined;
    const document = spellHereDocument(text.slice(0, startOf(0)), args[0], statement.marker ?? 'END');
    const [, before, marker] = /^([^]*\n)(.*\n)$/.exec(document) ?? [];
    const markerIndent = indentOf(statement.marker ? text.slice(lastLineStart(text)) : text);
    return marker && checked(withLineEnds(before + markerIndent + marker, lineEndOf(text)));
  }

  // Arguments that match at the end are kept, so that adding or removing one leaves the rest as they are spelled.
  const shorter = Math.min(old.length, args.length);
  let kept = 0;
  while (kept < shorter && old[old.length - 1 - kept] === args[args.length - 1 - kept]) kept++;
  let same = 0;
  while (same < shorter && old[same] === args[same]) same++;
  kept = Math.min(kept, shorter - same);
  const paired = shorter - kept;

  const pieces: string[] = [];
  let copied = 0;
  const replace = (start: number, end: number, replacement: string): void => {
    pieces.push(text.slice(copied, start), replacement);
    copied = end;
  };
  for (let index = same; index < paired; index++) {
    if (old[index] === args[index]) continue;
    const mark = /^!?(["'])/.exec(text.slice(startOf(index), endOf(index)))?.[1];
    replace(startOf(index), endOf(index), spellArgument(node, args[index], syntax, mark));
  }
  const commas = syntax !== 'apache' && old.length > 1 && lines.text.slice(spans[1], spans[2]).includes(',');
  const gap = commas ? ', ' : ' ';
  const added = args.slice(paired, args.length - kept).map((value) => spellArgument(node, value, syntax));
  if (old.length !== args.length) {
    if (kept) replace(startOf(paired), startOf(old.length - kept), added.map((word) => word + gap).join(''));
    else replace(endOf(paired - 1), endOf(old.length - 1), added.map((word) => gap + word).join(''));
  }
  return checked(pieces.join('') + text.slice(copied));
}

function lastLineStart(text: string): number {
  const before = text.slice(0, -lineEndOf(text).length);
  return Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')) + 1;
}

/** The text of a node in a file once it has these arguments, changed as little as possible. */
export function respell(node: Node, args: readonly string[], file: File): string {
  const text =
    patch(node, args, file.syntax) ??
    indentOf(node.text) + withLineEnds(spell(node, args, file.syntax), lineEndOf(node.text));
  checkEncodable(node, text, file);
  return text;
}
