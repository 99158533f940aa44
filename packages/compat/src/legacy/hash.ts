import { TieExtraHash } from '@perltie/tie-extra-hash';
import { TieHash, type HashContents } from '@perltie/tie-hash';
import { TieStdHash } from '@perltie/tie-std-hash';
import { asContents, byConstructor, byNew, newCalling } from './factories.js';
import type { Factory, Maker, StdFactory } from './factories.js';
import { complain, markStubs } from './stubs.js';

/** Perl's Tie::Hash. A subclass defines a static `TIEHASH`, or a static `new`. */
export abstract class Hash<V = unknown> extends TieHash<V> {
  static override name: string = 'Tie::Hash';
  static new: Maker = newCalling('TIEHASH');
  static TIEHASH: Factory = byNew('TIEHASH', this);
  static {
    markStubs(this.prototype.EXISTS);
  }

  override EXISTS(_key: string): boolean {
    return complain(this.constructor.name, 'EXISTS');
  }
}

/** Perl's Tie::StdHash. */
export class StdHash<V = unknown> extends TieStdHash<V> {
  static override name: string = 'Tie::StdHash';
  static TIEHASH: StdFactory = byConstructor;

  constructor(contents?: HashContents<V>) {
    super(asContents(contents));
  }

  /** With a `FIRSTKEY` of its own, a class is walked and counted as in Perl, without asking `EXISTS`. */
  override FIRSTKEY(): string | undefined {
    return super.FIRSTKEY();
  }
}

/** Perl's Tie::ExtraHash. */
export class ExtraHash<V = unknown, Extra extends unknown[] = unknown[]> extends TieExtraHash<V, Extra> {
  static override name: string = 'Tie::ExtraHash';
  static TIEHASH: StdFactory = byConstructor;

  /** As in `StdHash`. */
  override FIRSTKEY(): string | undefined {
    return super.FIRSTKEY();
  }
}
