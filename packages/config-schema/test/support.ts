import { ConfigError, ConfigGeneric, readAs } from '@perltie/config-schema';

const parsers = { generic: new ConfigGeneric(), apache: new ConfigGeneric(undefined, { dialect: 'apache' }) };

export const parse = (text, dialect = 'generic') => parsers[dialect].parse(text, { filename: 'a.rc' });

export const read = (text, schema, dialect = 'generic') => readAs(parse(text, dialect), schema);

export function problemsOf(config, schema) {
  try {
    readAs(config, schema);
  } catch (error) {
    if (error instanceof ConfigError) return error.problems;
    throw error;
  }
  throw new Error('Expected a ConfigError');
}

/** Each problem as `CODE line:column`. */
export const places = (text, schema, dialect = 'generic') =>
  problemsOf(parse(text, dialect), schema).map(({ code, line, column }) => `${code} ${line}:${column}`);

export const messages = (text, schema, dialect = 'generic') =>
  problemsOf(parse(text, dialect), schema).map(({ message }) => message);
