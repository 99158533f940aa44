// The names that other code looks for on any object. They must not trip a FETCH that throws or computes.

/** `await`, `JSON.stringify` and the test runners call these if they find a function. */
const isCalled = (key: string): boolean => key === 'then' || key === 'toJSON' || key === 'asymmetricMatch';

/** React, Jest, Vue and Immutable take an object with one of these for their own. */
const isMarker = (key: string): boolean =>
  key === '$$typeof' || key === '_isMockFunction' || key.startsWith('__v_') || key.startsWith('@@__IMMUTABLE_');

/** Whether other code asks any object for this name. Jest also looks for a DOM node, and MobX for its own kind. */
export const isProbe = (key: string): boolean =>
  isCalled(key) || isMarker(key) || key === 'nodeType' || key.startsWith('isMobX');

/** Whether other code would mistake the hash for something else, were `value` the default of `key`. */
export const misleads = (key: string, value: unknown): boolean =>
  isCalled(key) ? typeof value === 'function' : isMarker(key) && Boolean(value);
