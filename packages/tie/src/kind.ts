// What the packages that define a kind of variable (hash, array, scalar, handle) share. Not for applications.
export { checkedLength, isIndex, refill } from './arrays.js';
export { INSPECT, bindingOf, bindings, createBinding, register, type Binding } from './binding.js';
export { cursors, type Cursor } from './cursors.js';
export { isDefined, isStandard, isStd, live, markStandard, needs, setting } from './hooks.js';
export { DISPOSE, untie } from './life-cycle.js';
export * from './native/index.js';
export { isObject, put, setterOf, tagOf } from './properties.js';
export { ProxyBinding, usersKeys, type Properties } from './proxy-binding.js';
export { heirOf, storesValue } from './proxy-rules.js';
export type { Constructor, Factory, FactoryArgs, Tieable } from './signatures.js';
export { construct } from './tie.js';
