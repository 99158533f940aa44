// For perltie's own arrays that pass their changes on to another. Not for applications.
export { gatheringTraps } from './traps.js';
