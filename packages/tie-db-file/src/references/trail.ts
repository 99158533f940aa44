// lodash calls `Array.prototype.splice.call(list, ...)`, which a Proxy sees only as steps. They cannot be saved one by
// one: there is one for each element that moves, and some leave a hole for a moment. But the language fixes their order:
//
//   splice    length, constructor, (has, get) for each removed element, the moves, the deletes, the new ones, set length
//   shift     length, get 0, the moves, delete the last, set length
//   unshift   length, the moves, the new elements, set length
//   pop       length, get the last, delete it, set length
//
// A move is `has from, get from, set to`. Moves towards the end start with the last element. Another library's Proxy
// adds reads of its own in between. Ordinary code that takes the very same steps is only saved a little later.

import { branchBehind } from './branch.js';

/** The other methods that read `constructor`. A program that looks one up on the array is about to call it. */
const COPYING = new Set(['concat', 'filter', 'flat', 'flatMap', 'map', 'slice']);

const isElementKey = (key: string): boolean => /^\d/.test(key);

/** Bytes are read as a copy. */
const isReadOf = (part: unknown, value: unknown): boolean =>
  Object.is(part, branchBehind(value)?.current.data ?? value) ||
  (ArrayBuffer.isView(part) && ArrayBuffer.isView(value));

/** The latest reads of an array, from which a write can be recognised as a step of a native method. */
export class Trail {
  /** The last two distinct keys, of elements or `length`, that were read, and that were asked for with `has`. */
  #read: [last?: string, before?: string] = [];
  #asked: [last?: string, before?: string] = [];
  #asksSinceLength = 0;
  #isCopying = false;
  #mayBeSplice = false;

  /** Whether a step may be under way. A Proxy around ours begins each write by reading the length. */
  get isOpen(): boolean {
    return this.#read[0] === 'length';
  }

  noteGet(key: string): void {
    if (key === 'length' || isElementKey(key)) {
      if (key !== this.#read[0]) this.#read = [key, this.#read[0]];
      if (key === 'length') this.#asksSinceLength = 0;
      else this.#isCopying = false;
    } else if (key === 'constructor') {
      this.#mayBeSplice = !this.#isCopying && this.#read[0] === 'length';
      this.#isCopying = false;
    } else if (key in Array.prototype) {
      this.#mayBeSplice = false;
      this.#isCopying = COPYING.has(key);
    }
  }

  noteHas(key: string): void {
    if (!isElementKey(key)) return;
    this.#asksSinceLength++;
    if (key !== this.#asked[0]) this.#asked = [key, this.#asked[0]];
  }

  /** A Proxy around ours may ask for a descriptor in place of `has`. After its `get`, the engine asks for one too. */
  noteDescriptor(key: string): void {
    if (key !== this.#read[0]) this.noteHas(key);
  }

  /** Whether `array[key] = value` is a move. */
  isMove(array: unknown[], key: string, value: unknown): boolean {
    // Only a Proxy around ours asks about the element that is being set, and it may keep `constructor` to itself.
    const isWrapped = this.#asked[0] === key;
    const from = this.#asked[isWrapped ? 1 : 0];
    if (from === undefined || !isElementKey(key) || !isReadOf(array[+from], value)) return false;
    if (+key > +from) return +from === array.length - 1;
    // `forEach` comes to the second element too, but unlike `shift` it has asked about the first.
    return isWrapped || this.#mayBeSplice || (from === '1' && this.#asksSinceLength <= 1);
  }

  /** Whether `delete array[key]` is how a method begins to shorten the array. */
  isShortening(array: unknown[], key: string): boolean {
    const [last, before] = this.#read;
    return +key === array.length - 1 && last === key && (before === 'length' || this.#mayBeSplice);
  }
}
