export * from '@perltie/tie-deep';
export { TieWatch } from './tie-watch.js';
