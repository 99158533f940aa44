import type { HandleHooks } from './hooks.js';
import { DEFAULT_LAYER, type Layer } from './layers.js';
import { ReadBuffer } from './read-buffer.js';
import { sharedMap } from './shared.js';
import { TextReader } from './text-reader.js';
import { readSome } from './transfer.js';

/** What a handle and the derived hooks of its object share. */
export interface State {
  layer: Layer;
  inputSeparator: string | undefined;
  /** Holds what the derived hooks took from `READ` and have not handed out. */
  readonly reader: TextReader;
  /** How often a derived hook has read, which shows whether a hook of the class is built on one. */
  reads: number;
  /** A buffer that the class keeps behind this very `READ`. While that is not overridden, lines are cut from it. */
  direct?: { readonly READ: HandleHooks['READ']; readonly reader: TextReader };
}

// Kept beside the object, which may be frozen, and need not inherit from anything.
const states = /* @__PURE__ */ sharedMap<State>('states');

/** The state that belongs to an object with hooks. */
export function stateOf(object: HandleHooks): State {
  let state = states.get(object);
  if (!state) states.set(object, (state = createState(object)));
  return state;
}

/** Sets the separator that the object and its handle share. `null` counts as `undefined`. */
export function setInputSeparator(state: State, separator: string | undefined): void {
  if (typeof (separator ?? '') !== 'string') throw new TypeError('inputSeparator must be a string or undefined');
  state.inputSeparator = separator ?? undefined;
}

function createState(object: HandleHooks): State {
  const reader = new TextReader(new ReadBuffer((into) => readSome(object, into)));
  return { layer: DEFAULT_LAYER, inputSeparator: '\n', reader, reads: 0, direct: undefined };
}
