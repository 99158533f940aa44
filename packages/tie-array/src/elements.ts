import { isDefined, needs } from '@perltie/tie/kind';
import type { ArrayHooks } from './hooks.js';

// One element or the size, by way of the hooks. `undefined` stands for the object of an untied array.
type Hooks = ArrayHooks | undefined;

export const sizeOf = (object: Hooks): number => (object?.FETCHSIZE ? object : needs(object, 'FETCHSIZE')).FETCHSIZE();

export const fetch = (object: Hooks, index: number): unknown =>
  (object?.FETCH ? object : needs(object, 'FETCH')).FETCH(index);

export const store = (object: Hooks, index: number, value: unknown): void =>
  (object?.STORE ? object : needs(object, 'STORE')).STORE!(index, value);

export const resize = (object: Hooks, size: number): void => needs(object, 'STORESIZE').STORESIZE(size);

export const exists = (object: Hooks, index: number): boolean =>
  isDefined(object?.EXISTS) ? object.EXISTS(index) : index < sizeOf(object);
