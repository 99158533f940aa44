// What the packages that define a kind of variable (hash, array, scalar, handle) share. Not for applications.
export { INSPECT, bindingOf, bindings, createBinding, register, type Binding } from './binding.js';
export { isDefined, live, needs } from './hooks.js';
export { DISPOSE, untie } from './life-cycle.js';
export { describeElement, heirOf, refuse, reuseForLog, storesValue } from './proxy-rules.js';
export { construct, type Constructor, type Factory, type Tieable } from './tie.js';
