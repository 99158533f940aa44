export type { Held, Replaceable } from './draft.js';
export {
  CHANGING_METHODS,
  resolveIndex,
  spliceBetween,
  spliceInto,
  spliceOf,
  spliceRange,
  type Splice,
} from './splices.js';
export { NativeSteps } from './steps.js';
