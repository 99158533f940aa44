import type { Directive, Section } from '@perltie/config-generic';
import { TieArray, type Traps } from '@perltie/tie-array';
import { refuseWrite } from './refuse-write.js';

/** What an array of the view shows. */
export interface List {
  /** The directive whose arguments these are, or the section that holds these elements. */
  readonly element: Directive | Section;
  size(): number;
  at(index: number): unknown;
}

/** The hooks of every array in a view. The bulk hooks refuse too, since a derived one may find nothing to store. */
export class ReadOnlyArray extends TieArray {
  readonly #list: List;

  constructor(list: List) {
    super();
    this.#list = list;
  }

  get '~tied'(): object {
    return this.#list.element;
  }

  /** No hook would see a property that is no element. */
  override TRAPS(): Partial<Traps> {
    return { defineProperty: refuseWrite };
  }

  FETCH(index: number): unknown {
    return this.#list.at(index);
  }

  FETCHSIZE(): number {
    return this.#list.size();
  }

  STORE(): never {
    refuseWrite();
  }

  STORESIZE(): never {
    refuseWrite();
  }

  override DELETE(): never {
    refuseWrite();
  }

  override CLEAR(): never {
    refuseWrite();
  }

  override PUSH(): never {
    refuseWrite();
  }

  override POP(): never {
    refuseWrite();
  }

  override SHIFT(): never {
    refuseWrite();
  }

  override UNSHIFT(): never {
    refuseWrite();
  }

  override SPLICE(): never {
    refuseWrite();
  }
}
