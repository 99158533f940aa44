export { hasChanged, stampOf, type Stamp } from './changes.js';
export { followLinks } from './links.js';
export { prepareReplacement, type Replacement } from './replacement.js';
