export { isObject, setterOf } from '@perltie/tie/kind';
export { isData, membersOf, replaceMembers, shallowCopy, visitMembers, type Properties } from './contents.js';
export { assign, clear } from './operations.js';
export { Part, STANDS_FOR, type Key, type Owner } from './part.js';
export { checkSource, shapeOf, type Shape } from './shapes.js';
export type { ViewHooks } from './tied-view.js';
export type { Untied } from './types.js';
export { unwrap } from './unwrap.js';
