export type { Held, Replaceable } from './draft.js';
export { CHANGING_METHODS, resolveIndex, spliceBetween, spliceOf, spliceRange, type Splice } from './splices.js';
export { NativeSteps } from './steps.js';
