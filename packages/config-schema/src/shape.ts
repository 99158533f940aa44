import { alternativesOf, literalsOf, typesOf, type Alternative, type JsonSchema } from './json-schema.js';

/** What one argument may be. */
export interface Scalar {
  readonly type: string;
  readonly literals: readonly unknown[] | undefined;
}

export interface List {
  /** The places of a tuple. */
  readonly prefix: readonly Shape[];
  /** `undefined` where a tuple allows no more. */
  readonly rest: Shape | undefined;
  readonly fewest: number;
}

/** An object or a record. */
export interface Table {
  readonly properties: ReadonlyMap<string, Shape>;
  /** The names of the properties, by their lower case. */
  readonly spellings: ReadonlyMap<string, string>;
  readonly required: readonly string[];
  readonly patterns: readonly (readonly [RegExp, Shape])[];
  /** What any other name holds; `undefined` where there may be none. */
  readonly rest: Shape | undefined;
}

/** What a schema wants in one place. A union has several forms. */
export interface Shape {
  readonly scalars: Scalar[];
  readonly lists: List[];
  readonly tables: Table[];
  /** Whether it also takes what JSON Schema cannot describe. */
  open: boolean;
}

export const ANYTHING: Shape = { scalars: [], lists: [], tables: [], open: true };

export const isUntyped = ({ scalars, lists, tables }: Shape): boolean =>
  !scalars.length && !lists.length && !tables.length;

export const itemAt = ({ prefix, rest }: List, index: number): Shape | undefined => prefix[index] ?? rest;

/** Turns one JSON Schema into shapes. Each is made once, so a recursive schema gives a cycle. */
class Compiler {
  readonly #root: JsonSchema;
  readonly #numbers = new Map<JsonSchema, number>();
  readonly #shapes = new Map<string, Shape>();

  constructor(root: JsonSchema) {
    this.#root = root;
  }

  /** The shape of what satisfies all of `schemas`. */
  shape(schemas: readonly (JsonSchema | undefined)[]): Shape {
    const distinct = [...new Set(schemas)].filter((schema) => schema !== undefined);
    for (const schema of distinct) if (!this.#numbers.has(schema)) this.#numbers.set(schema, this.#numbers.size);
    const key = distinct.map((schema) => this.#numbers.get(schema)).join();
    const known = this.#shapes.get(key);
    if (known) return known;

    const shape: Shape = { scalars: [], lists: [], tables: [], open: false };
    this.#shapes.set(key, shape);
    for (const alternative of alternativesOf(distinct, this.#root)) {
      const types = typesOf(alternative);
      if (!types) shape.open = true;
      for (const type of types ?? []) {
        if (type === 'array') shape.lists.push(this.#list(alternative));
        else if (type === 'object') shape.tables.push(this.#table(alternative));
        else if (type !== 'null') shape.scalars.push({ type, literals: literalsOf(alternative) });
      }
    }
    return shape;
  }

  #rest(schemas: readonly (JsonSchema | undefined)[]): Shape | undefined {
    return schemas.includes(false) ? undefined : this.shape(schemas);
  }

  #list(parts: Alternative): List {
    const prefixes = parts.map(({ prefixItems = [], items }) => (Array.isArray(items) ? items : prefixItems));
    const length = Math.max(...prefixes.map((prefix) => prefix.length));
    return {
      prefix: Array.from({ length }, (_, index) => this.shape(prefixes.map((prefix) => prefix[index]))),
      rest: this.#rest(parts.map(({ items, additionalItems }) => (Array.isArray(items) ? additionalItems : items))),
      fewest: Math.max(...parts.map(({ minItems = 0 }) => minItems)),
    };
  }

  #table(parts: Alternative): Table {
    const declared = new Map<string, JsonSchema[]>();
    for (const [name, schema] of parts.flatMap((part) => Object.entries(part.properties ?? {}))) {
      declared.set(name, [...(declared.get(name) ?? []), schema]);
    }
    const properties = new Map(Array.from(declared, ([name, schemas]) => [name, this.shape(schemas)]));
    const rest = this.#rest(parts.map((part) => part.additionalProperties));
    // A record whose keys are listed is an object by another name.
    const keys = alternativesOf(
      parts.map((part) => part.propertyNames ?? true),
      this.#root,
    ).map(literalsOf);
    const listed = rest && keys.every(Boolean);
    if (listed) for (const key of keys.flat().map(String)) properties.set(key, properties.get(key) ?? rest);
    return {
      properties,
      spellings: new Map(Array.from(properties.keys(), (name) => [name.toLowerCase(), name])),
      required: parts.flatMap((part) => part.required ?? []),
      patterns: parts
        .flatMap((part) => Object.entries(part.patternProperties ?? {}))
        .map(([source, schema]) => [new RegExp(source, /\\[pPu]\{/.test(source) ? 'u' : ''), this.shape([schema])]),
      rest: listed ? undefined : rest,
    };
  }
}

export const compileShape = (schema: JsonSchema): Shape => new Compiler(schema).shape([schema]);
