export { LegacyArray as Array, StdArray } from './array.js';
export { Handle, StdHandle } from './handle.js';
export { ExtraHash, Hash, StdHash } from './hash.js';
export { Scalar, StdScalar } from './scalar.js';
