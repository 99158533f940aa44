export * from '@perltie/tie-hash';
export { TieStdHash } from './tie-std-hash.js';
