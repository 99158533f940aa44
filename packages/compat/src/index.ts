export * from '@perltie/config-generic';
export * from '@perltie/config-tie-wrapper';
export * from '@perltie/tie-extra-hash';
export * from '@perltie/tie-std-array';
export * from '@perltie/tie-std-handle';
export * from '@perltie/tie-std-scalar';
export { assign, clear } from './operations.js';
export * as Config from './legacy/config.js';
export * as Tie from './legacy/tie.js';
