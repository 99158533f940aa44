import { Directive, UnnamedSection } from '@perltie/config-generic';
import { readAs } from '@perltie/config-schema';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { messages, parse, places, read } from './support.js';

const { object, record, array, string, number } = z;
const site = object({ port: number() });
const only = (s) => object({ s });
const ONE = '<s a>\nport 1\n</s>\n';
const TWO = `${ONE}<s b c>\nport 2\n</s>\n`;

test.each([
  [TWO, record(string(), site), { a: { port: 1 }, 'b c': { port: 2 } }],
  [TWO, array(site), [{ port: 1 }, { port: 2 }]],
  [TWO, array(record(string(), site)), [{ a: { port: 1 } }, { 'b c': { port: 2 } }]],
  [TWO, object({ a: site }), { a: { port: 1 } }],
  [TWO, z.unknown(), { a: { port: '1' }, 'b c': { port: '2' } }],
  [ONE, record(string(), array(site)), { a: [{ port: 1 }] }],
  [ONE, record(string(), record(string(), number())), { a: { port: 1 } }],
  [ONE, record(string(), z.unknown()), { a: { port: '1' } }],
  [ONE, z.partialRecord(z.enum(['a', 'b']), site), { a: { port: 1 } }],
  [ONE, object({ a: site, b: site.optional() }), { a: { port: 1 } }],
  [ONE, site, { port: 1 }],
  [ONE, z.looseObject({ port: number() }), { port: 1 }],
  [ONE, z.union([z.boolean(), site]), { port: 1 }],
  [ONE, z.union([object({ port: string(), host: string() }), site]), { port: 1 }],
  ['<s a>\n<a>\nport 1\n</a>\n</s>', object({ a: site }), { a: { port: 1 } }],
  ['<s>\nx 1\ny 2\n</s>', record(string(), number()), { x: 1, y: 2 }],
  ['<s>\nx1 1\ny 2\n</s>', z.looseRecord(string().regex(/^x/), number()), { x1: 1, y: '2' }],
  ['<s>\nport 1\n</s>', array(site), [{ port: 1 }]],
])('%j (%#)', (text, schema, value) => expect(read(text, only(schema)).s).toStrictEqual(value));

test('no section is dropped for a later one, in apache either', () => {
  expect(messages(ONE + ONE, only(record(string(), site)), 'apache')).toEqual([
    'a.rc:4:1: <s a> may occur only once at the top level, and <s a> already stands on line 1; ' +
      'a list in the schema would take them all',
  ]);
  expect(places(TWO, only(site), 'apache')).toEqual(['REPEATED_ELEMENT 4:1']);
  expect(read(ONE + ONE, only(record(string(), array(site))), 'apache').s.a).toHaveLength(2);
});

test('what cannot be an entry of a record is a problem', () => {
  expect(places(`${ONE}<s>\n</s>\ns x`, only(record(string(), site)))).toEqual(['BAD_VALUE 4:1', 'BAD_VALUE 6:1']);
  expect(places(TWO, only(z.partialRecord(z.enum(['a']), site)))).toEqual(['UNKNOWN_ELEMENT 4:1']);
  expect(places(TWO, only(record(string().max(1), site)))).toEqual(['BAD_VALUE 4:1']);
});

test('case matters in generic, and a strict schema suggests the name', () => {
  expect(messages('Port 1', z.strictObject({ port: number().default(80) }))).toEqual([
    'a.rc:1:1: unknown directive Port at the top level; did you mean port?',
  ]);
});

test('in apache, names that the schema does not spell keep their first spelling', () => {
  expect(read('Ab 1\naB 2', record(string(), array(number())), 'apache')).toEqual({ Ab: [1, 2] });
});

test('names that objects have are ordinary keys', () => {
  const json = { type: 'object', additionalProperties: { type: 'object' } };
  const schema = {
    '~standard': { vendor: 'own', validate: (value) => ({ value }), jsonSchema: { input: () => json } },
  };
  const value = read('<__proto__>\nconstructor x\n</__proto__>', schema);
  expect(JSON.stringify(value)).toBe('{"__proto__":{"constructor":"x"}}');
  expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
});

test('any section can be read, also a new or edited one', () => {
  const config = parse(`x\n${ONE}`);
  expect(readAs(config.get('s'), site)).toEqual({ port: 1 });
  expect(readAs(new UnnamedSection('s', [new Directive('port', '2')]), site)).toEqual({ port: 2 });
  config.get('s').setContent([new Directive('port', 'x')]);
  expect(() => readAs(config.get('s'), site)).toThrow('a.rc:2:1: port must be a number');
});

test('a check of the whole object is placed at its section, or at the path it names', () => {
  const checked = (path) => only(site.refine(() => false, { path }));
  expect(places(`\n${ONE}`, checked([]))).toEqual(['BAD_VALUE 2:1']);
  expect(places(`\n${ONE}`, checked(['port']))).toEqual(['BAD_VALUE 3:6']);
});

test('where no member of a union fits, the value of the wrong type is named', () => {
  const either = z.union([site, object({ path: string(), mode: string() })]);
  expect(messages('<s>\nport x\n</s>', only(either))).toEqual(['a.rc:2:6: port must be a number, not "x"']);
});

test('a recursive union reads the deepest config', () => {
  const tree = z.lazy(() =>
    z.discriminatedUnion(
      'k',
      ['a', 'b'].map((k) => object({ k: z.literal(k), s: tree.optional() })),
    ),
  );
  const value = read(`k a\n${'<s>\nk b\n'.repeat(256)}${'</s>\n'.repeat(256)}`, tree);
  expect(JSON.stringify(value).match(/"k":"b"/g)).toHaveLength(256);
});
