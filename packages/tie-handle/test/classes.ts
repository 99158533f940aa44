import { TieHandle } from '@perltie/tie-handle';

export const withCode = (code) => ({ asymmetricMatch: (error) => error?.code === code });

/** Gives its data in reads of at most the given sizes, in turn. */
export class Source extends TieHandle {
  position = 0;
  #turn = 0;

  constructor(data = '', sizes = [Infinity]) {
    super();
    this.data = Buffer.from(data);
    this.sizes = sizes;
  }

  limit(length) {
    return Math.min(length, this.sizes[this.#turn++ % this.sizes.length]);
  }

  READ(bytes, length, offset) {
    const part = this.data.subarray(this.position, this.position + this.limit(length));
    bytes.set(part, offset);
    this.position += part.length;
    return part.length;
  }
}

/** Reads and writes at one position, which it cannot move. */
export class Tape extends Source {
  WRITE(bytes, length, offset) {
    const part = bytes.subarray(offset, offset + this.limit(length));
    if (!part.length) return 0;
    const missing = this.position + part.length - this.data.length;
    if (missing > 0) this.data = Buffer.concat([this.data, Buffer.alloc(missing)]);
    this.data.set(part, this.position);
    this.position += part.length;
    return part.length;
  }

  TELL() {
    return this.position;
  }
}

/** A file in memory. */
export class Memory extends Tape {
  SEEK(position, whence) {
    const target = position + [0, this.position, this.data.length][whence];
    if (target < 0) return false;
    this.position = target;
  }
}

/** Defines only `PRINT`. */
export class Printer extends TieHandle {
  text = '';

  PRINT(...items) {
    this.text += items.join('');
  }
}
