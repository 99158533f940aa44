import { TieStdArray } from '@perltie/tie-std-array';
import { TieStdHash, tie } from '@perltie/tie-std-hash';
import { reactive } from '@vue/reactivity';
import onChange from 'on-change';
import { proxy } from 'valtio/vanilla';

type Pair = [hash: Record<string, number>, array: number[]];

/** Makes the variables to measure from plain ones. A subject with several pairs uses them in turn. */
export type Subject = (...plain: Pair) => Pair[];

const wrapping =
  (wrap: (value: object) => object): Subject =>
  (hash, array) => [[wrap(hash), wrap(array)] as Pair];

/** A subclass with hooks of its own. Classes from one `class` expression would share their compiled code. */
function distinctSubclass<Base>(base: Base, number: number): Base {
  const source = `return class Class${number} extends Base {
    field${number} = 0;
    FETCH(key) { return super.FETCH(key); }
    STORE(key, value) { super.STORE(key, value); }
  }`;
  return new Function('Base', source)(base) as Base;
}

const classes = Array.from({ length: 20 }, (_, i) => ({
  Hash: distinctSubclass(TieStdHash, i),
  List: distinctSubclass(TieStdArray, i),
}));

export const subjects: Record<string, Subject> = {
  'bare Proxy': wrapping(
    (value) =>
      new Proxy(value as Record<PropertyKey, unknown>, {
        get: (target, key) => target[key],
        set(target, key, item) {
          target[key] = item;
          return true;
        },
      }),
  ),
  perltie: (hash, array) => [[tie(TieStdHash, hash), tie(TieStdArray, array)]],
  'perltie, 20 classes': (hash, array) => classes.map(({ Hash, List }) => [tie(Hash, hash), tie(List, array)]),
  native: wrapping((value) => value),
  'on-change': wrapping((value) => onChange(value, () => {})),
  valtio: wrapping(proxy),
  '@vue/reactivity': wrapping(reactive),
};
