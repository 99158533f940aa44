import { ConfigGeneric, readAs } from '@perltie/config-schema';
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import * as v from 'valibot';
import { z } from 'zod';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

const config = new ConfigGeneric().parse('');
const zod = readAs(config, z.object({ port: z.string().transform(Number).default(80) }));
export const ark = readAs(config, type({ port: 'number = 80' }));
export const valibot = readAs(config, toStandardJsonSchema(v.object({ port: v.optional(v.number(), 80) })));

export const exact: Same<[typeof zod.port, typeof ark.port, typeof valibot.port], [number, number, number]> = true;

// @ts-expect-error: the schema has no such name
void zod.host;
// @ts-expect-error: it has no JSON Schema
readAs(config, v.object({}));
