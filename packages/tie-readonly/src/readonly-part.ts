import { Part, isObject, shapeOf, type Key, type Owner } from '@perltie/deep-view';

function step(key: Key | undefined): string {
  if (key === undefined) return '[…]';
  if (typeof key !== 'string') return `[${String(key)}]`;
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
}

/** An object of the data, whose view refuses every change. */
export class ReadonlyPart extends Part {
  /** The parts of one tie, by source and by view. */
  readonly #parts: WeakMap<object, ReadonlyPart>;
  /** The way by which this part was last reached, for messages. */
  #parent: ReadonlyPart | undefined;
  #key: Key | undefined;

  constructor(source: object, parts: WeakMap<object, ReadonlyPart>) {
    super(source);
    this.#parts = parts;
  }

  /** Makes the view. */
  open(owner?: Owner): object {
    const view = this.view(owner);
    this.#parts.set(this.source, this).set(view, this);
    return view;
  }

  show(value: unknown, key?: Key): unknown {
    if (!isObject(value)) return value;
    let part = this.#parts.get(value);
    if (!part) {
      if (!shapeOf(value)) return value;
      part = new ReadonlyPart(value, this.#parts);
      part.open();
      part.#parent = this;
    }
    // A getter that ran on a view has given a view, which keeps its own path.
    if (part.source !== value) return value;
    // Coming back round a cycle is no new way.
    if (part.#parent === this || !this.#isWithin(part)) {
      part.#parent = this;
      part.#key = key;
    }
    return part.view();
  }

  sourceOf(value: unknown): unknown {
    return this.#parts.get(value as object)?.source ?? value;
  }

  willChange(key?: Key): never {
    const path = this.#lineage()
      .map((part) => (part.#parent ? step(part.#key) : ''))
      .reverse()
      .join('');
    const whole = `${path}${key === undefined ? '' : step(key)}`.replace(/^\./, '');
    throw new TypeError(`Cannot change ${whole || `the ${this.shape!.toLowerCase()}`}: it is read-only`);
  }

  #isWithin(part: ReadonlyPart): boolean {
    return this.#lineage().includes(part);
  }

  /** This part, its parent, and so on up to the outermost. */
  #lineage(): ReadonlyPart[] {
    const parts: ReadonlyPart[] = [this];
    for (let parent = this.#parent; parent; parent = parent.#parent) parts.push(parent);
    return parts;
  }
}
