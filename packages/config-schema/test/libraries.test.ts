import { readAs } from '@perltie/config-schema';
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { scope, type } from 'arktype';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { parse, places, read } from './support.js';

const zodMenu = z.object({
  size: z.number(),
  get menu() {
    return z.record(z.string(), zodMenu).optional();
  },
});
const valibotMenu = v.object({
  size: v.number(),
  menu: v.optional(
    v.record(
      v.string(),
      v.lazy(() => valibotMenu),
    ),
  ),
});

const LIBRARIES = {
  zod: {
    app: z.strictObject({
      port: z.int().max(65535),
      debug: z.boolean().default(false),
      pin: z.string(),
      hosts: z.array(z.string()),
      level: z.enum(['info', 'warn']).optional(),
      db: z.object({ pool: z.number().default(4), ratio: z.number() }),
      user: z.record(z.string(), z.object({ uid: z.number(), admin: z.boolean().optional() })),
    }),
    menu: zodMenu,
    store: z.object({
      store: z.array(
        z.discriminatedUnion('kind', [
          z.object({ kind: z.literal('disk'), id: z.string() }),
          z.object({ kind: z.literal('net'), id: z.number() }),
        ]),
      ),
    }),
    both: z.object({ a: z.number() }).and(z.object({ b: z.boolean() })),
    custom: z.object({ even: z.number().refine((n) => n % 2 === 0), day: z.coerce.date() }),
    pairs: z.object({ listen: z.array(z.tuple([z.number(), z.boolean()])) }),
  },
  arktype: {
    app: type({
      '+': 'reject',
      port: 'number.integer <= 65535',
      debug: 'boolean = false',
      pin: 'string',
      hosts: 'string[]',
      'level?': "'info' | 'warn'",
      db: { pool: 'number = 4', ratio: 'number' },
      user: { '[string]': { uid: 'number', 'admin?': 'boolean' } },
    }),
    menu: scope({ menu: { size: 'number', 'menu?': { '[string]': 'menu' } } }).export().menu,
    store: type({ store: type({ kind: "'disk'", id: 'string' }).or({ kind: "'net'", id: 'number' }).array() }),
    both: type({ a: 'number' }).and({ b: 'boolean' }),
    custom: type({ even: type('number').narrow((n) => n % 2 === 0), day: 'string.date.parse' }),
    pairs: type({ listen: type(['number', 'boolean']).array() }),
  },
  valibot: Object.fromEntries(
    Object.entries({
      app: v.strictObject({
        port: v.pipe(v.number(), v.integer(), v.maxValue(65535)),
        debug: v.optional(v.boolean(), false),
        pin: v.string(),
        hosts: v.array(v.string()),
        level: v.optional(v.picklist(['info', 'warn'])),
        db: v.object({ pool: v.optional(v.number(), 4), ratio: v.number() }),
        user: v.record(v.string(), v.object({ uid: v.number(), admin: v.optional(v.boolean()) })),
      }),
      menu: valibotMenu,
      store: v.object({
        store: v.array(
          v.variant('kind', [
            v.object({ kind: v.literal('disk'), id: v.string() }),
            v.object({ kind: v.literal('net'), id: v.number() }),
          ]),
        ),
      }),
      both: v.intersect([v.object({ a: v.number() }), v.object({ b: v.boolean() })]),
      custom: v.object({
        even: v.pipe(
          v.number(),
          v.check((n) => n % 2 === 0),
        ),
        day: v.pipe(
          v.string(),
          v.transform((text) => new Date(text)),
          v.date(),
        ),
      }),
      pairs: v.object({ listen: v.array(v.tuple([v.number(), v.boolean()])) }),
    }).map(([name, schema]) => [name, toStandardJsonSchema(schema)]),
  ),
};

const APP = 'port 80\npin 007\nhosts a\n<db>\nratio .5\n</db>\n<user Ann>\nuid 1\nadmin OFF\n</user>\n';

describe.each(Object.entries(LIBRARIES))('%s', (_, { app, menu, store, both, custom, pairs }) => {
  const expected = {
    port: 80,
    debug: false,
    pin: '007',
    hosts: ['a'],
    db: { pool: 4, ratio: 0.5 },
    user: { Ann: { uid: 1, admin: false } },
  };

  test('gives typed values, and its own defaults', () => expect(read(APP, app)).toStrictEqual(expected));

  test("in apache, names take the schema's spelling and the last directive wins", () => {
    const text = `Port x\n${APP.replace(/^<?\/?\w+/gm, (name) => name.toUpperCase())}`;
    expect(read(text, app, 'apache')).toStrictEqual(expected);
  });

  test('every problem is reported once, in reading order, at its place', () => {
    const text =
      'port = 99999\ndebug maybe\npin 1\n  pin 2\nhots a\nlevel loud\nx\n<db>\n  pool many\n</db>\n' +
      '<user ann>\n  uid 1 2\n</user>\n<user bob>\n</user>\n';
    expect(places(text, app)).toEqual([
      'MISSING_ELEMENT 1:1',
      'BAD_VALUE 1:8',
      'BAD_VALUE 2:7',
      'REPEATED_ELEMENT 4:3',
      'UNKNOWN_ELEMENT 5:1',
      'BAD_VALUE 6:7',
      'UNKNOWN_ELEMENT 7:1',
      'MISSING_ELEMENT 8:1',
      'BAD_VALUE 9:8',
      'ARGUMENT_COUNT 12:9',
      'MISSING_ELEMENT 14:1',
    ]);
  });

  test('a schema may be recursive', () => {
    expect(read('size 1\n<menu a>\nsize 2\n<menu b>\nsize 3\n</menu>\n</menu>', menu)).toEqual({
      size: 1,
      menu: { a: { size: 2, menu: { b: { size: 3 } } } },
    });
  });

  test('a tag picks the member of a union', () => {
    expect(read('<store>\nkind net\nid 07\n</store>\n<store>\nid 07\nkind disk\n</store>', store).store).toEqual([
      { kind: 'net', id: 7 },
      { kind: 'disk', id: '07' },
    ]);
    expect(places('<store>\nkind net\nid x\n</store>', store)).toEqual(['BAD_VALUE 3:4']);
  });

  test('an intersection has the names of both', () => expect(read('a 1\nb 1', both)).toEqual({ a: 1, b: true }));

  test('checks and conversions that JSON Schema cannot express still run', () => {
    expect(read('even 2\nday 2030-01-02', custom)).toEqual({ even: 2, day: new Date('2030-01-02') });
    expect(places('even 3\nday never', custom)).toEqual(['BAD_VALUE 1:6', 'BAD_VALUE 2:5']);
  });

  test('a list of tuples has one for each line', () => {
    expect(read('listen 1 1', pairs)).toEqual({ listen: [[1, true]] });
    expect(places('listen 1 1\nlisten 2, \\\n x', pairs)).toEqual(['BAD_VALUE 3:2']);
  });
});

describe('what is no usable schema', () => {
  const config = parse('a 1');

  test.each([
    [undefined, /needs a Standard Schema/],
    [{ type: 'object' }, /needs a Standard Schema/],
    [v.object({}), /toStandardJsonSchema/],
    [mini.object({}), /z\.toJSONSchema/],
    [z.array(z.string()), /an object or a record/],
    [z.object({ a: z.string().refine(async () => true) }), /asynchronous/],
    [z.object({ a: z.string().transform((text) => new URL(text)) }), /has thrown \(TypeError: Invalid URL/],
  ])('is refused with the remedy (%#)', (schema, message) => {
    expect(() => readAs(config, schema)).toThrow(TypeError);
    expect(() => readAs(config, schema)).toThrow(message);
  });

  test('the remedy for zod/mini works', () => {
    expect(readAs(config, mini.toJSONSchema(mini.object({ a: mini.number() })))).toEqual({ a: 1 });
  });

  test.each([['a 1'], [undefined], [config.get('a')]])('%s is no section', (section) => {
    expect(() => readAs(section, z.object({}))).toThrow(/needs a Section/);
  });
});

test('any other library will do, also one that knows only draft 07', () => {
  const json = {
    properties: { a: { items: [{ $ref: '#/definitions/a%20b' }], additionalItems: { type: 'boolean' } } },
    definitions: { 'a b': { type: 'integer' } },
  };
  function input({ target }) {
    if (target !== 'draft-07') throw new Error('unsupported');
    return json;
  }
  const schema = {
    '~standard': { version: 1, vendor: 'own', validate: (value) => ({ value }), jsonSchema: { input } },
  };
  expect(read('a 1 1 no', schema)).toEqual({ a: [1, true, false] });
});

test('what a check of Zod throws is named', () => {
  const schema = z.object({ url: z.string().refine((text) => new URL(text).host) });
  expect(() => read('url = nowhere\n', schema)).toThrow(/has thrown \(TypeError: Invalid URL/);
});

test('a schema that cannot describe itself is refused with its reason', () => {
  const input = () => {
    throw new Error('no such form');
  };
  const schema = { '~standard': { vendor: 'own', validate: (value) => ({ value }), jsonSchema: { input } } };
  expect(() => read('a = 1\n', schema)).toThrow('own cannot give this schema as JSON Schema: Error: no such form');
});
