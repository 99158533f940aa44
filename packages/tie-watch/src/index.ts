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
export type { Change } from './changes.js';
export { TieWatch } from './tie-watch.js';
