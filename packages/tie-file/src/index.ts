export {
  TieError,
  assign,
  clear,
  local,
  retain,
  tie,
  tied,
  untie,
  type Retained,
  type Tied,
} from '@perltie/tie-splice-array';
export type { TieFileOptions } from './options.js';
export { TieFile } from './tie-file.js';
