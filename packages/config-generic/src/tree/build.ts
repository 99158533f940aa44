import { isQuote } from '../basics/characters.js';
import { hasRawBody, isConditional, keyOf, type Syntax } from '../basics/dialect.js';
import { ConfigError, fail, problem, excerpt, type ConfigErrorCode, type Place } from '../basics/errors.js';
import { MAX_DEPTH, MAX_STATEMENTS, MAX_WARNINGS, UNCHECKED_SIZE, UNCHECKED_STATEMENTS } from '../basics/limits.js';
import { decode } from '../reading/encoding.js';
import { Lines } from '../reading/lines.js';
import { SUSPECTS, findPitfalls } from '../reading/pitfalls.js';
import { isBlankOrComment, scan } from '../reading/scan.js';
import { scanPlainName } from '../reading/scan-apache.js';
import type { Fault, Statement } from '../reading/statement.js';
import { Node, append, createSection, findTitled, isRoot, type File, type SectionNode } from './node.js';
import { describe, onLine, placeOf } from './places.js';

/** Puts the statements of one file together. It keeps no stack: the open sections are the parents of `#section`. */
class Builder {
  readonly #source: string;
  readonly #file: File;
  readonly #lines: Lines;
  readonly #root = createSection('', []);
  #section = this.#root;
  #depth = 0;
  #count = 0;
  /** The source before this offset has been given to a node. */
  #taken = 0;
  /** The node that took source last. */
  #taker: Node = this.#root;
  /** The open sections whose body httpd takes as text, and the outermost one that it may skip. */
  readonly #raw: SectionNode[] = [];
  #conditional: SectionNode | undefined;
  /** A rehearsal keeps no nodes. It finds out whether a long input is refused, before its tree fills the heap. */
  readonly #isRehearsal: boolean;
  #rehearsed: boolean;

  constructor(source: string, file: File, isRehearsal = false) {
    this.#isRehearsal = this.#rehearsed = isRehearsal;
    this.#source = source;
    this.#file = this.#root.file = file;
    this.#root.line = 1;
    this.#lines = new Lines(source, file.syntax);
  }

  build(): SectionNode {
    const lines = this.#lines;
    const { syntax } = this.#file;
    const hasQuote = lines.watchFor(['"', "'"]);
    const hasBracket = lines.watchFor(['<']);
    const hasSuspect = lines.watchFor(SUSPECTS);
    while (lines.next()) {
      if (isBlankOrComment(lines)) continue;
      if (!this.#rehearsed && (this.#count > UNCHECKED_STATEMENTS || lines.end > UNCHECKED_SIZE)) this.#rehearse();
      if (this.#isRehearsal && !hasBracket() && !isQuote(lines.text.charCodeAt(lines.from))) {
        // It is neither a tag nor a here-document, so there is no need to read it.
        this.#tally(1);
        continue;
      }
      const suspect = lines.isJoined() || (!this.#isRehearsal && hasSuspect());
      const plain = syntax === 'apache' && !suspect && !hasQuote();
      const name = plain && scanPlainName(lines.text, lines.from, lines.to);
      if (name) this.#add(new Node(name, undefined, undefined));
      else this.#read(scan(lines, syntax, suspect));
    }
    this.#finishLastLine();
    this.#finishOpenSections();
    return this.#root;
  }

  #read(statement: Statement): void {
    if (statement.fault) this.#judge(statement.fault);
    if (statement.spans && !this.#inForeignText()) {
      for (const fault of findPitfalls(statement, this.#lines, this.#file.syntax)) this.#judge(fault);
    }
    if (statement.kind === 'directive') this.#add(new Node(statement.name, statement.args, undefined));
    else if (statement.kind === 'open') this.#open(statement);
    else if (statement.kind === 'close') this.#close(statement.name);
  }

  /** Whether this is the code of a `<Perl>` or `<Lua...>` section, which has comments of its own. */
  #inForeignText(): boolean {
    return this.#raw.length > 0 && !this.#isNamed(this.#raw.at(-1)!, 'Macro');
  }

  #here(offset = this.#lines.from): Place {
    return { filename: this.#file.filename, ...this.#lines.locate(offset) };
  }

  #warn(code: ConfigErrorCode, place: Place, cause: string): void {
    if (this.#file.warnings.length < MAX_WARNINGS) this.#file.warnings.push(problem(code, place, cause));
  }

  #judge({ severity, code, offset, cause }: Fault): void {
    const forgiven = severity === 'slip' || this.#raw.length || (severity === 'skippable' && this.#conditional);
    if (!forgiven) fail(code, this.#here(offset), cause);
    if (severity === 'error' && this.#section !== this.#raw.at(-1)) this.#section.body.faulty = true;
    this.#warn(code, this.#here(offset), cause);
  }

  /** The source from where the last piece ended up to `offset`. */
  #take(offset: number): string {
    const start = this.#taken;
    this.#taken = offset;
    return start === offset ? '' : this.#source.slice(start, offset);
  }

  #tally(statements: number): void {
    this.#count += statements;
    if (this.#count > MAX_STATEMENTS) fail('TOO_LARGE', this.#here(), 'more than 5 million directives and tags');
  }

  #rehearse(): void {
    new Builder(this.#source, { ...this.#file, warnings: [] }, true).build();
    this.#rehearsed = true;
  }

  #add(node: Node): void {
    this.#tally(node.body ? 2 : 1);
    node.file = this.#file;
    node.line = this.#lines.number;
    node.lead = this.#take(this.#lines.start);
    node.text = this.#take(this.#lines.end);
    this.#taker = node;
    if (this.#isRehearsal) node.parent = this.#section;
    else append(this.#section, node);
  }

  #open({ name, args, fault }: Statement): void {
    if (++this.#depth > MAX_DEPTH) fail('TOO_DEEP', this.#here(), `sections are nested more than ${MAX_DEPTH} deep`);
    const section = createSection(name, args);
    if (this.#file.syntax === 'apache') {
      if (hasRawBody(name)) this.#raw.push(section);
      else if (!this.#conditional && isConditional(name)) this.#conditional = section;
      section.body.faulty = fault?.severity === 'skippable';
    } else if (args.length && !this.#isRehearsal) {
      const twin = findTitled(this.#section, name, args);
      if (twin) fail('DUPLICATE_SECTION', this.#here(), `${describe(twin)} already stands${onLine(twin)}`);
    }
    this.#add(section);
    this.#section = section;
  }

  #isNamed(section: Node, name: string): boolean {
    const { syntax } = this.#file;
    return section.name === name || keyOf(section.name, syntax) === keyOf(name, syntax);
  }

  #close(name: string): void {
    const innermost = this.#section;
    let closed = innermost;
    if (isRoot(innermost) || !this.#isNamed(innermost, name)) {
      const raw = this.#raw.at(-1);
      if (!raw || !this.#isNamed(raw, name)) return this.#strayClose(name);
      closed = raw;
    }
    innermost.body.tail = this.#take(this.#lines.start);
    while (this.#section !== closed) this.#leaveUnclosed();
    closed.body.close = this.#take(this.#lines.end);
    this.#taker = closed;
    this.#leave();
  }

  #strayClose(name: string): void {
    const open = this.#section;
    const cause = isRoot(open)
      ? `</${excerpt(name)}> closes nothing: no section is open here`
      : `found </${excerpt(name)}> where </${excerpt(open.name)}> must close ${describe(open)}, opened${onLine(open)}`;
    this.#judge({ severity: 'error', code: 'UNEXPECTED_CLOSE', offset: this.#lines.from, cause });
  }

  #leave(): void {
    const section = this.#section;
    if (section === this.#raw.at(-1)) this.#raw.pop();
    if (section === this.#conditional) this.#conditional = undefined;
    section.body.titles = undefined;
    this.#section = section.parent!;
    this.#depth--;
  }

  #leaveUnclosed(): void {
    this.#section.body.faulty = true;
    this.#warn('UNCLOSED_SECTION', placeOf(this.#section), neverClosed(this.#section));
    this.#leave();
  }

  /** Completes the last line, so that an edit can put another after it. */
  #finishLastLine(): void {
    const source = this.#source;
    const { body } = this.#section;
    body.tail = this.#take(source.length);
    const continues = this.#lines.dangling || source.endsWith('\\');
    if (!continues && (!source || source.endsWith('\n') || source.endsWith('\r'))) return;

    // After a backslash, only a blank keeps the line from running on.
    const text = (continues ? ' ' : '') + this.#file.lineEnd;
    const owner = body.tail ? this.#section : this.#taker;
    if (body.tail) body.tail += text;
    else if (owner.body?.close) owner.body.close += text;
    else owner.text += text;
    this.#file.seal = { text, owner };
  }

  #finishOpenSections(): void {
    const open: SectionNode[] = [];
    for (let section = this.#section; !isRoot(section); section = section.parent!) open.unshift(section);
    if (open.length && (open[0] !== this.#conditional || this.#raw.length)) {
      throw new ConfigError(open.map((section) => problem('UNCLOSED_SECTION', placeOf(section), neverClosed(section))));
    }
    while (!isRoot(this.#section)) this.#leaveUnclosed();
    this.#file.warnings.sort((a, b) => a.line - b.line);
  }
}

const neverClosed = (section: Node): string =>
  `${describe(section)}, opened${onLine(section)}, is never closed: </${excerpt(section.name)}> is missing`;

/** Reads text or bytes into a tree, and returns its root. */
export function buildTree(input: unknown, syntax: Syntax, filename: string): SectionNode {
  const { text, bom, encoding, warnings } = decode(input, filename, syntax);
  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  return new Builder(text, { syntax, filename, encoding, bom, lineEnd, warnings }).build();
}
