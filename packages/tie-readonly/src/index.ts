export { assign, clear } from '@perltie/deep-view';
export {
  TieError,
  each,
  local,
  remove,
  retain,
  scalar,
  tie,
  tied,
  untie,
  type Local,
  type Retained,
  type Tied,
} from '@perltie/tie-hash';
export { TieReadonly } from './tie-readonly.js';
export type { DeepReadonly } from './types.js';
