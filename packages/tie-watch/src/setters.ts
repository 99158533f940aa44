import { setterOf, type Part } from '@perltie/deep-view';

/** Looking for a setter at each write would cost a fifth of its time, and most objects have none. */
export const mayHaveSetters = ({ source, shape, stacked }: Part): boolean =>
  shape === 'Object' &&
  !stacked &&
  (Object.getPrototypeOf(source) !== Object.prototype || Object.keys(source).some((key) => setterOf(source, key)));
