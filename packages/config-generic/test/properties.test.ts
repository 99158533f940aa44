import { Directive, NamedSection, Section, UnnamedSection } from '@perltie/config-generic';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runs } from '../../../test/support/runs.js';
import { attempt, descendants, parsers, treeOf } from './trees.js';

const joined = (pieces, maxLength) => fc.array(fc.constantFrom(...pieces), { maxLength }).map((all) => all.join(''));

const SYNTAX = [...' \t"\'\\\\,=#<>/a\f\u00a0é😀', '<<E', 'E', '${a}'];
const lineEnd = fc.constantFrom('\n', '\n', '\n', '\r\n', '\r');
const noise = joined(
  [...SYNTAX, '\n', '\n', '\r', '<a>', '</a>', '<IfModule a>', '<Macro m>', '</Macro>', 'RewriteRule '],
  30,
);
const value = fc.oneof(joined(SYNTAX, 5), joined([...SYNTAX, '\n', '\r', 'END'], 4), fc.string({ unit: 'binary' }));
const values = (minLength) => fc.array(value, { minLength, maxLength: 3 });

/** Mostly well-formed files, with every slip that either dialect forgives. */
const { file } = fc.letrec((tie) => ({
  line: fc
    .tuple(
      fc.constantFrom('a ', ' A ', '\tb = ', 'RewriteRule ', '# ', '', 'c <<E\nx\nE\n'),
      joined(SYNTAX, 4),
      lineEnd,
    )
    .map((parts) => parts.join('')),
  section: fc
    .tuple(
      fc.constantFrom('s', 'S', 'IfModule', 'Macro'),
      fc.constantFrom('>', ' x>', ' "y" z>', ' x> #', ' x'),
      tie('file'),
      fc.constantFrom(true, true, true, false, 'other'),
      lineEnd,
    )
    .map(
      ([name, rest, body, close, end]) =>
        `<${name}${rest}${end}${body}${close ? ` </${close === true ? name : close}>${end}` : ''}`,
    ),
  file: fc
    .array(fc.oneof({ maxDepth: 3 }, tie('line'), tie('line'), tie('section')), { maxLength: 3 })
    .map((parts) => parts.join('')),
}));
const source = fc.tuple(file, fc.boolean()).map(([text, cut]) => (cut ? text.slice(0, -1) : text));

const name = fc.constantFrom('a', 'A', 'b', 'RewriteCond', 'Macro', 'IfModule', 'é/', 'a=b', "it's");
const { element } = fc.letrec((tie) => ({
  element: fc.oneof(
    { maxDepth: 3 },
    fc.record({ name, args: values(0) }),
    fc.record({ name, args: values(0), content: fc.array(tie('element'), { maxLength: 3 }) }),
  ),
}));

function make({ name, args, content }) {
  if (!content) return new Directive(name, args);
  return args.length ? new NamedSection(name, args, content.map(make)) : new UnnamedSection(name, content.map(make));
}

const expectedTree = ({ name, args, content }) =>
  content
    ? { section: name, ...(args.length && { argument: args.join(' ') }), content: content.map(expectedTree) }
    : [name, ...args];

describe.each(Object.entries(parsers))('%s', (dialect, parser) => {
  test('any text is written back as it was, or throws ConfigError', () => {
    fc.assert(
      fc.property(fc.oneof(noise, source, fc.string({ unit: 'binary' })), (text) => {
        const error = attempt(() => expect(parser.parse(text).toString()).toBe(text));
        if (error) expect(error.message).toMatch(/^<config>:[1-9]\d*:[1-9]\d*: ./);
      }),
      { numRuns: runs(3000) },
    );
  });

  test('any bytes are written back as they were, or throw ConfigError', () => {
    const mark = fc.constantFrom([], [0xff, 0xfe], [0xfe, 0xff], [0xef, 0xbb, 0xbf]);
    fc.assert(
      fc.property(mark, fc.uint8Array({ maxLength: 12 }), (first, rest) => {
        const bytes = Uint8Array.from([...first, ...rest]);
        attempt(() => expect(parser.parse(bytes).toBytes()).toEqual(bytes));
      }),
      { numRuns: runs(1000) },
    );
  });

  test('any string on one line can be an argument', () => {
    const oneLine = value.map((text) => text.replace(/[\0\r\n]/g, ''));
    fc.assert(
      fc.property(oneLine, fc.nat(2), (text, index) => {
        const config = parser.parse(`<s 'x'>\na "0" 1\n</s>\nb\n`);
        config.get('s').setArgument(text);
        config.get('s').get('a').setArgument(text, index);
        const section = parser.parse(config.toString()).get('s');
        expect(section.getArguments()).toEqual([text]);
        expect(treeOf(section)).toEqual([['a', ...['0', '1'].toSpliced(index, 1, text)]]);
      }),
      { numRuns: runs(1000) },
    );
  });

  test('a tree that is built reads back equal, or is refused whole', () => {
    let accepted = 0;
    fc.assert(
      fc.property(fc.array(element, { maxLength: 2 }), (plans) => {
        const config = parser.parse('');
        if (attempt(() => config.setContent(plans.map(make)))) return void expect(config.toString()).toBe('');
        accepted += plans.length;
        expect(treeOf(parser.parse(config.toBytes()))).toEqual(plans.map(expectedTree));
      }),
      { numRuns: runs(1000) },
    );
    expect(accepted).toBeGreaterThan(100);
  });

  test('after any edits and moves, both files read back as their trees', () => {
    const pick = (items, n) => items[n % items.length];
    const edit = fc.record({ kind: fc.nat(5), a: fc.nat(99), b: fc.nat(99), args: values(1), plan: element });
    const readable = (reader) => source.filter((text) => !attempt(() => reader.parse(text)));
    const second = fc
      .constantFrom(...Object.values(parsers))
      .chain((other) => fc.tuple(fc.constant(other), readable(other)));

    fc.assert(
      fc.property(readable(parser), second, fc.array(edit, { maxLength: 6 }), (text, [other, otherText], edits) => {
        const roots = [parser.parse(text), other.parse(otherText)];
        for (const { kind, a, b, args, plan } of edits) {
          const all = roots.flatMap(descendants);
          const section = pick([...roots, ...all.filter((item) => item instanceof Section)], a);
          const chosen = pick(all, b) ?? new Directive('a');
          const before = roots.map(String);
          const refused = attempt(
            [
              () => chosen.setArgument?.(args),
              () =>
                chosen instanceof Directive &&
                chosen.setArgument(chosen.getArgument().toSpliced(a % 3, b % 2, ...args.slice(1))),
              () => section.addElement(make(plan)),
              () => section.addElement(chosen),
              () => section.removeElement(pick(section.getContent(), b) ?? chosen),
              () =>
                section.setContent([
                  ...new Set([
                    chosen,
                    ...section
                      .getContent()
                      .slice(b % 2)
                      .reverse(),
                  ]),
                ]),
            ][kind],
          );
          if (refused) expect(roots.map(String)).toEqual(before);
          expect(treeOf(parser.parse(String(roots[0])))).toEqual(treeOf(roots[0]));
          expect(treeOf(other.parse(String(roots[1])))).toEqual(treeOf(roots[1]));

          const key = (item) => (dialect === 'apache' ? item.name.toLowerCase() : item.name);
          const lines = (items) => items.map((item) => roots[0].getContent().indexOf(item));
          expect(lines(roots[0].getContent('a'))).toEqual(
            lines(roots[0].getContent().filter((item) => key(item) === 'a')),
          );
        }
      }),
      { numRuns: runs(600) },
    );
  });
});
