export { ConfigElement, Directive, NamedSection, Section, UnnamedSection } from '@perltie/config-generic';
export { ConfigError, ConfigGeneric } from '@perltie/config-generic';
export type { AnyElement, ConfigErrorCode, ConfigProblem, Dialect } from '@perltie/config-generic';
export { ConfigFiles } from './config-files.js';
export type { ConfigChange } from './disk/sources.js';
export type { ConfigFilesOptions } from './options.js';
