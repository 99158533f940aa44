export * from '@perltie/tie-deep';
export { TieReadonly } from './tie-readonly.js';
