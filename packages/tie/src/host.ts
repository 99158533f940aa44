/**
 * A constructor that returns another object has the fields of a subclass put on that object. A private field added in
 * this way is as hidden as an entry in a WeakMap, and does not slow the garbage collector.
 */
export class Host {
  constructor(target: object) {
    return target;
  }
}
