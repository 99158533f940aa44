// For perltie's own arrays. Not for applications.
export { gatheringTraps, settle } from './traps.js';
