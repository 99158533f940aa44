export * from '@perltie/tie-scalar';
export { TieStdScalar } from './tie-std-scalar.js';
