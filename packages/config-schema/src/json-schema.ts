/** The keywords that steer a reading, from drafts 07 and 2020-12. The others are the validator's to enforce. */
export interface Keywords {
  readonly $ref?: string;
  readonly allOf?: readonly JsonSchema[];
  readonly anyOf?: readonly JsonSchema[];
  readonly oneOf?: readonly JsonSchema[];
  readonly type?: string | readonly string[];
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly prefixItems?: readonly JsonSchema[];
  readonly items?: JsonSchema | JsonSchema[];
  readonly additionalItems?: JsonSchema;
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly patternProperties?: Readonly<Record<string, JsonSchema>>;
  readonly additionalProperties?: JsonSchema;
  readonly propertyNames?: JsonSchema;
  readonly required?: readonly string[];
  readonly minItems?: number;
}

export type JsonSchema = Keywords | boolean;

/** One way to satisfy a schema: all of these hold, and none of them needs a further look at its references. */
export type Alternative = readonly Keywords[];

function resolve(reference: string, root: JsonSchema): JsonSchema {
  const [start, ...steps] = reference.split('/');
  let target: unknown = start === '#' ? root : undefined;
  for (const step of steps) {
    const key = step.replaceAll('~1', '/').replaceAll('~0', '~');
    const holder = target as Record<string, unknown> | undefined;
    // Not every library percent-encodes its references.
    target = holder?.[key] ?? holder?.[decodeURIComponent(key)];
  }
  if (target === undefined) throw new TypeError(`The schema refers to ${reference}, which is not part of it`);
  return target as JsonSchema;
}

const combine = (choices: readonly Alternative[][]): Alternative[] =>
  choices.reduce((all, next) => all.flatMap((left) => next.map((right) => [...left, ...right])), [[]]);

/** Multiplies out references, unions and intersections: the ways to satisfy all of `schemas` at once. */
export function alternativesOf(schemas: readonly JsonSchema[], root: JsonSchema): Alternative[] {
  function expand(schema: JsonSchema, outer: readonly JsonSchema[]): Alternative[] {
    if (schema === true) return [[]];
    if (schema === false || outer.includes(schema)) return [];
    const inner = (part: JsonSchema): Alternative[] => expand(part, [...outer, schema]);
    const choices: Alternative[][] = [[[schema]], ...(schema.allOf ?? []).map(inner)];
    if (schema.$ref !== undefined) choices.push(inner(resolve(schema.$ref, root)));
    for (const union of [schema.anyOf, schema.oneOf]) if (union) choices.push(union.flatMap(inner));
    return combine(choices);
  }
  return combine(schemas.map((schema) => expand(schema, [])));
}

/** The only values that an alternative allows, if it lists them. */
export const literalsOf = (alternative: Alternative): readonly unknown[] | undefined =>
  alternative.map((part) => ('const' in part ? [part.const] : part.enum)).find(Boolean);

/** The JSON types that an alternative allows; `undefined` if it does not say. */
export function typesOf(alternative: Alternative): string[] | undefined {
  const stated = alternative.flatMap(({ type }) => (type === undefined ? [] : [[type].flat()]));
  const widen = (type: string): string => (type === 'integer' ? 'number' : type);
  if (stated.length) return stated[0].filter((type) => stated.every((types) => types.map(widen).includes(widen(type))));
  const literals = literalsOf(alternative);
  if (literals) return [...new Set(literals.map((value) => (value === null ? 'null' : typeof value)))];
  if (alternative.some((part) => part.properties ?? part.additionalProperties)) return ['object'];
  return alternative.some((part) => part.items ?? part.prefixItems) ? ['array'] : undefined;
}
