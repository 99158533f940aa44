import { TieStdHash } from '@perltie/tie-std-hash';

/** A standard hash that starts empty and keeps the arguments of `tie` for its hooks to use. */
export class TieExtraHash<V = unknown, Extra extends unknown[] = unknown[]> extends TieStdHash<V> {
  /** The arguments given to `tie` after the class. */
  readonly extra: Extra;

  constructor(...extra: Extra) {
    super();
    this.extra = extra;
  }
}
