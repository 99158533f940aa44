export * from '@perltie/tie-deep';
export { TieHistory, type TieHistoryOptions } from './tie-history.js';
