export {
  TieError,
  local,
  retain,
  tie,
  tied,
  untie,
  type Local,
  type Retained,
  type Tied,
  type Traps,
} from '@perltie/tie';
export { tieHash } from './binding.js';
export type { HashContents, HashHooks, TiedHash } from './hooks.js';
export { assign, clear, each, remove, scalar } from './operations.js';
export { TieHash } from './tie-hash.js';
