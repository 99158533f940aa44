export * from '@perltie/tie-handle';
export { TieStdHandle } from './tie-std-handle.js';
