import { TieStdArray, tie } from '@perltie/tie-std-array';

/** An array whose elements all have one width: short text is padded, and long text refused. */
export class FixedWidth extends TieStdArray<string> {
  readonly #width: number;

  constructor(width: number) {
    super();
    this.#width = width;
  }

  override STORE(index: number, text: string): void {
    if (text.length > this.#width) throw new RangeError(`"${text}" is wider than ${this.#width}`);
    super.STORE(index, text.padEnd(this.#width));
  }
}

export function showFixedWidth(): void {
  const words = tie(FixedWidth, 5);
  words.push('camel', 'llama');
  words.unshift('ox');
  try {
    words.splice(1, 1, 'dromedary');
  } catch (error) {
    console.log('splicing:', (error as Error).message);
  }
  console.log(words.sort());
}
