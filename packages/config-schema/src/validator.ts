// The parts of Standard Schema and Standard JSON Schema that we call: https://standardschema.dev
import type { JsonSchema } from './json-schema.js';

export interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

type Result<Output> = { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

interface ConversionOptions {
  readonly target: string;
  readonly libraryOptions?: Record<string, unknown> | undefined;
}

/** A validator that implements Standard Schema and Standard JSON Schema, as those of Zod, ArkType and Valibot do. */
export interface ConfigSchema<Output = unknown> {
  readonly '~standard': {
    readonly vendor: string;
    readonly validate: (value: unknown) => Result<Output> | Promise<Result<Output>>;
    readonly jsonSchema: { readonly input: (options: ConversionOptions) => Record<string, unknown> };
  };
}

/** JSON has no dates and no big integers, but Zod can make either from one text. */
function describeAsText(part: { zodSchema: { _zod: { def: { type: string } } }; jsonSchema: { type?: string } }): void {
  if (['date', 'bigint'].includes(part.zodSchema._zod.def.type)) part.jsonSchema.type = 'string';
}

/** Without these, a library refuses a whole schema for one date or custom check that JSON Schema cannot express. */
const LENIENCE = new Map<string, Record<string, unknown>>([
  ['zod', { unrepresentable: 'any', override: describeAsText }],
  ['valibot', { errorMode: 'ignore' }],
  ['arktype', { fallback: ({ base }: { base: unknown }) => base }],
]);

const REMEDIES = new Map([
  ['zod', 'use Zod 4.2 or later; with zod/mini, pass z.toJSONSchema(schema)'],
  ['valibot', 'pass toStandardJsonSchema(schema), from @valibot/to-json-schema'],
]);

/** The JSON Schema of what the validator takes in. Throws a `TypeError` if there is none to be had. */
export function describeInput(schema: ConfigSchema): JsonSchema {
  const standard = schema?.['~standard'];
  if (typeof standard?.validate !== 'function') {
    throw new TypeError('readAs needs a Standard Schema as its second argument, such as z.object({ ... })');
  }
  const { vendor, jsonSchema } = standard;
  if (typeof jsonSchema?.input !== 'function') {
    const remedy = REMEDIES.get(vendor) ?? `use a version of ${vendor} that implements it`;
    throw new TypeError(`This schema lacks Standard JSON Schema, which readAs needs: ${remedy}`);
  }
  let cause: unknown;
  for (const target of ['draft-2020-12', 'draft-07']) {
    try {
      return jsonSchema.input({ target, libraryOptions: LENIENCE.get(vendor) });
    } catch (error) {
      cause ??= error;
    }
  }
  throw new TypeError(`${vendor} cannot give this schema as JSON Schema: ${String(cause)}`, { cause });
}

/** Zod also answers with a promise when a check has thrown. Its own method tells what was thrown. */
function whyPending(schema: ConfigSchema & { safeParse?(value: unknown): unknown }, value: unknown): string {
  const cause = 'one of its checks is asynchronous';
  try {
    if (schema['~standard'].vendor === 'zod') schema.safeParse?.(value);
    return cause;
  } catch (error) {
    return `${cause}, or has thrown (${String(error)})`;
  }
}

export function validate<Output>(schema: ConfigSchema<Output>, value: unknown): Result<Output> {
  const result = schema['~standard'].validate(value);
  if (!('then' in result)) return result;
  // Nobody will wait for it, and an unhandled rejection would end the program.
  result.then(undefined, () => {});
  throw new TypeError(`readAs got no answer from this schema: ${whyPending(schema, value)}`);
}
