export { ConfigGeneric, type ConfigGenericOptions, type ParseOptions } from './config-generic.js';
export type { Dialect } from './basics/dialect.js';
export { ConfigElement, Directive, NamedSection, Section, UnnamedSection, type AnyElement } from './elements.js';
export { ConfigError, type ConfigErrorCode, type ConfigProblem } from './basics/errors.js';
