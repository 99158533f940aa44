import { Directive } from '@perltie/config-generic';
import { readAs } from '@perltie/config-schema';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { runs } from '../../../test/support/runs.js';
import { messages, parse, places, read } from './support.js';

const only = (a) => z.object({ a });
const { number, string, boolean, array, tuple, union, literal } = z;

describe('a directive', () => {
  test.each([
    ['a -1.5e3', number(), -1500],
    ['a +007', number(), 7],
    ['a "80"', number().nullable(), 80],
    ['a 1.10', string(), '1.10'],
    ['a =', string(), ''],
    ['a <<E\nx\ny\nE', string(), 'x\ny'],
    ['a #', string(), '#'],
    ['a On yEs TRUE 1 off NO false 0', array(boolean()), [true, true, true, true, false, false, false, false]],
    ['a off', z.coerce.boolean(), false],
    ['a enabled', z.stringbool(), true],
    ['a 10k', z.preprocess((text) => parseInt(text) * 1000, number()), 10_000],
    ['a 9007199254740993', z.coerce.bigint(), 9007199254740993n],
    ['a 2', literal([1, 2]), 2],
    ['a 1, 2\nb\na 3', array(number()), [1, 2, 3]],
    ['a', array(string()), []],
    ['a x "#" #fff', array(string()), ['x', '#', '#fff']],
    ['a 1\na 2 3', array(array(number())), [[1], [2, 3]]],
    ['a 1', tuple([number(), string().optional()]), [1]],
    ['a x 1 2', tuple([string()], number()), ['x', 1, 2]],
    ['a 1\na 2 x', array(union([number(), tuple([number(), string()])])), [1, [2, 'x']]],
    ['a 80 007 1.10 x', array(union([string(), number()])), [80, '007', '1.10', 'x']],
    ['a 1 1.5', array(union([z.int(), string()])), [1, '1.5']],
    ['a 0 off 01', array(union([literal(false), number()])), [0, false, 1]],
    ['a on yes auto', array(union([boolean(), z.enum(['on', 'auto'])])), ['on', true, 'auto']],
    ['a x', union([array(string()), string()]), 'x'],
    ['a x y', union([string(), array(string())]), ['x', 'y']],
    ['a x', union([literal(false), array(string())]), ['x']],
    ['a 1 x', union([array(number()), array(string())]), ['1', 'x']],
    ['a 1\na 2 3', z.unknown(), ['1', ['2', '3']]],
    ['a 1 x', z.json(), [[1, 'x']]],
  ])('%j (%#)', (text, schema, value) => expect(read(text, only(schema)).a).toStrictEqual(value));

  test.each([
    ['a 8o', number(), '1:3: a must be a number, not "8o"'],
    ['a Infinity', number(), '1:3: a must be a number, not "Infinity"'],
    ['a', z.coerce.number(), '1:1: a must be a number, not ""'],
    ['a " "', z.coerce.number(), '1:3: a must be a number, not " "'],
    ['a 9007199254740993', z.coerce.number(), '1:3: a: 9007199254740993 is too large to be held exactly as a number'],
    ['a 1e999', number(), '1:3: a: 1e999 is too large to be held exactly as a number'],
    ['a of', z.coerce.boolean(), '1:3: a must be a boolean (on/off, yes/no, true/false or 1/0), not "of"'],
    ['a x', union([literal('auto'), number()]), '1:3: a must be "auto" or a number, not "x"'],
    ['a 1 2 x', array(number()), '1:7: a must be a number, not "x"'],
    ['a 1\na 0', array(number().min(1, 'too low')), '2:3: a.1: too low'],
    ['a x, y', string(), '1:6: a takes 1 argument, but has 2; put quotes around a value that has blanks or commas'],
    ['a x\na y', string(), '2:1: a may occur only once at the top level, and a already stands on line 1'],
    ['<a>\n</a>', string(), '1:1: <a> must be a directive, written without "<" and ">"'],
    ['a x', z.object({}).optional(), '1:1: a must be a section: <a>'],
    ['', string('give one'), '1:1: a is missing: give one'],
  ])('%j is a problem (%#)', (text, schema, message) => {
    expect(messages(text, only(schema))).toEqual([`a.rc:${message}`]);
  });

  test.each([
    ['a = ann # bob left', array(string()), ['INLINE_COMMENT 1:9']],
    ['a = root #guest left', array(string()), ['INLINE_COMMENT 1:10']],
    ['a = 80 # old', number(), ['INLINE_COMMENT 1:8']],
    ['a = ann # bob left', z.unknown(), ['INLINE_COMMENT 1:9']],
    ['<a>\n/*\nb 1\n*/\n</a>', z.any(), ['C_COMMENT 2:1']],
    ['a 1 /* 2 */', array(number()), ['C_COMMENT 1:5']],
    ['/*\na on\n*/', boolean(), ['C_COMMENT 1:1']],
  ])('what only looks like a comment is refused: %j', (text, schema, expected) => {
    expect(places(text, only(schema))).toEqual(expected);
  });

  test.each(['a =\u00a0"x y"', 'a =\u00a0"x"'])('%j is blamed on its no-break space', (text) => {
    for (const schema of [string(), array(string())])
      expect(places(text, only(schema))).toEqual(['NO_BREAK_SPACE 1:4']);
  });

  test.each([
    z.strictObject({ dirs: array(string()), readonly: boolean().default(false) }),
    z.strictObject({ dirs: string(), readonly: boolean().default(false) }),
    z.object({ readonly: boolean().default(false) }),
  ])('a line that swallows the next is refused (%#)', (schema) => {
    for (const next of ['readonly = yes', 'readonly=yes', 'readonly yes']) {
      expect(places(`dirs = C:\\data\\\n${next}\n`, schema)).toEqual(['RUN_ON_LINE 1:8']);
    }
  });

  test('in apache the last one wins, unless a list can take them all', () => {
    const last = (schema) => read('a 2030\nA 2031', only(schema), 'apache').a;
    expect([number(), tuple([number()]), z.coerce.date(), union([number(), array(number())])].map(last)).toEqual([
      2031,
      [2031],
      new Date('2031'),
      [2030, 2031],
    ]);
  });
});

test('what a program writes comes back with its type', () => {
  const schema = z.strictObject({ n: number(), b: boolean(), s: string(), list: array(string()) });
  const text = fc.oneof(fc.string(), fc.constantFrom('007', 'on', '#', '/*', '*/', '1e3'));
  const values = fc.record(
    {
      n: fc.double({ min: -1e15, max: 1e15, noNaN: true }).map((n) => n + 0),
      b: fc.boolean(),
      s: text,
      list: fc.array(text),
    },
    { noNullPrototype: true },
  );
  fc.assert(
    fc.property(values, fc.constantFrom('generic', 'apache'), (value, dialect) => {
      const config = parse('', dialect);
      config.setContent(Object.entries(value).map(([name, part]) => new Directive(name, [part].flat().map(String))));
      expect([readAs(config, schema), read(config.toString(), schema, dialect)]).toEqual([value, value]);
    }),
    { numRuns: runs(300) },
  );
});
