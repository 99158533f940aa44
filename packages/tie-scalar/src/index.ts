export { TieError, local, retain, tie, tied, untie, type Local, type Retained, type Tied } from '@perltie/tie';
export { tieScalar } from './binding.js';
export type { ScalarHooks, TiedScalar } from './hooks.js';
export { tieProperty } from './property.js';
export { TieScalar } from './tie-scalar.js';
