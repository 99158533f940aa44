import { TieScalar } from '@perltie/tie-scalar';

/** A scalar that holds its value. Override the hooks that should differ. */
export class TieStdScalar<V = unknown> extends TieScalar<V> {
  /** The value. Using it directly calls no hook. */
  storage: V | undefined;

  /** As in Perl, `value` does not pass through `STORE`. Without one, the scalar starts as `undefined`. */
  constructor(value?: V) {
    super();
    this.storage = value;
  }

  FETCH(): V {
    return this.storage as V;
  }

  STORE(value: V): void {
    this.storage = value;
  }

  /** Drops the value. */
  override DESTROY(): void {
    this.storage = undefined;
  }

  /** How `local` brings the value back. Not a hook. */
  '~checkpoint'(key?: string): () => void {
    const before = this.storage;
    return () => {
      if (key === 'value') this.storage = before;
    };
  }
}
