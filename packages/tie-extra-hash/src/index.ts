export * from '@perltie/tie-std-hash';
export { TieExtraHash } from './tie-extra-hash.js';
