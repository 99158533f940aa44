import { TieArray } from '@perltie/tie-array';
import { TieHash } from '@perltie/tie-hash';

/** A hash with the hooks that a user has to write, bar `EXISTS`. */
export class UnaskableHash extends TieHash {
  data = Object.create(null);
  FETCH(key) {
    return this.data[key];
  }
  STORE(key, value) {
    this.data[key] = value;
  }
  DELETE(key) {
    const value = this.data[key];
    delete this.data[key];
    return value;
  }
  FIRSTKEY() {
    return Object.keys(this.data)[0];
  }
  NEXTKEY(last) {
    const keys = Object.keys(this.data);
    return keys[keys.indexOf(last) + 1];
  }
}

export class MinimalHash extends UnaskableHash {
  EXISTS(key) {
    return key in this.data;
  }
}

/** An array with only the four required hooks. */
export class MinimalArray extends TieArray {
  #data = [];
  get data() {
    return this.#data;
  }
  FETCH(index) {
    return this.#data[index];
  }
  STORE(index, value) {
    this.#data[index] = value;
  }
  FETCHSIZE() {
    return this.#data.length;
  }
  STORESIZE(size) {
    this.#data.length = size;
  }
}

export class ArrayWithHoles extends MinimalArray {
  EXISTS(index) {
    return index in this.data;
  }
  DELETE(index) {
    delete this.data[index];
  }
}

/** A subclass that records each call of the given hooks in `log`, as in `STORE(a,1)`. */
export function tracing(Base, hooks: string[], log: string[]) {
  class Tracing extends Base {}
  for (const hook of hooks) {
    Tracing.prototype[hook] = function (...args) {
      log.push(`${hook}(${args.join()})`);
      return Base.prototype[hook]?.apply(this, args);
    };
  }
  return Tracing;
}
