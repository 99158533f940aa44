export * from '@perltie/tie-array';
export { TieSpliceArray } from './tie-splice-array.js';
