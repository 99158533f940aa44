export * from '@perltie/tie-array';
export { TieStdArray } from './tie-std-array.js';
