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
export { tieArray } from './binding.js';
export type { ArrayHooks, TiedArray } from './hooks.js';
export { assign, clear } from './operations.js';
export { TieArray } from './tie-array.js';
