import { TieDeep, batch, revert, type DeepChange } from '@perltie/tie-deep';

/** The options of `tie(TieHistory, data, options)`. */
export interface TieHistoryOptions {
  /** How many steps can be undone. By default, all. */
  limit?: number | undefined;
}

type Step = readonly DeepChange[];

interface History {
  readonly limit: number;
  readonly past: Step[];
  readonly future: Step[];
  /** Changes to values that have left the data. They are no step, but undoing one may bring the value back. */
  strays: DeepChange[];
  /** Set while a step is being undone or redone. */
  move: { from: Step[]; to: Step[] } | undefined;
}

// Not private fields, with which TypeScript could not declare an exported anonymous subclass.
const histories = new WeakMap<object, History>();

function limitOf(options: TieHistoryOptions): number {
  if (typeof options !== 'object' || !options) throw new TypeError('The options of TieHistory must be an object');
  const { limit = Infinity, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown) throw new TypeError(`TieHistory has no option ${unknown}: its only option is limit`);
  if (limit === Infinity || (Number.isInteger(limit) && limit >= 0)) return limit;
  throw new RangeError(`limit must be a whole number of steps, not ${String(limit)}`);
}

/** Takes back the last step of one list. `COMMIT` then gets the opposite step, for the other. */
function travel(object: TieHistory<object>, direction: 'undo' | 'redo'): boolean {
  // Direct changes to an object just stored are a step too, and a batch begins by reporting them.
  batch(object, () => {});
  const history = histories.get(object)!;
  const [from, to] = direction === 'undo' ? [history.past, history.future] : [history.future, history.past];
  if (!from.length) return false;
  revert(history.strays);
  history.move = { from, to };
  try {
    revert(from.at(-1)!);
  } finally {
    history.move = undefined;
  }
  return true;
}

/** An object or array with undo and redo. A write, an array method or a batch is one step. */
export class TieHistory<T extends object> extends TieDeep<T> {
  /** `data` is not copied: writes go through to it. */
  constructor(data: T, options: TieHistoryOptions = {}) {
    super(data);
    histories.set(this, { limit: limitOf(options), past: [], future: [], strays: [], move: undefined });
  }

  /** Whether there is a step to undo. */
  get canUndo(): boolean {
    return histories.get(this)!.past.length > 0;
  }

  /** Whether there is a step to redo. A new change ends that. */
  get canRedo(): boolean {
    return histories.get(this)!.future.length > 0;
  }

  /** Takes back the last step, and returns whether there was one. */
  undo(): boolean {
    return travel(this, 'undo');
  }

  /** Makes the last undone step again, and returns whether there was one. */
  redo(): boolean {
    return travel(this, 'redo');
  }

  /** Records a step. To refuse one, throw before you call this. */
  override COMMIT(changes: readonly DeepChange[]): void {
    const history = histories.get(this)!;
    const { past, future, strays, move, limit } = history;
    if (move) {
      move.from.pop();
      move.to.push(changes);
    } else if (changes.some(({ paths }) => paths.length > 0)) {
      future.length = 0;
      if (past.push([...strays, ...changes]) > limit) past.shift();
    } else {
      if (past.length || future.length) for (const change of changes) strays.push(change);
      return;
    }
    history.strays = [];
    history.move = undefined;
  }
}
