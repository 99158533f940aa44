export { ConfigError, ConfigGeneric, type ConfigProblem } from '@perltie/config-generic';
export { readAs } from './read-as.js';
export type { ConfigSchema } from './validator.js';
