export * from '@perltie/tie-std-hash';
export { TieDefaultHash } from './tie-default-hash.js';
