import { survey } from '../engine/places.js';
import { listeningPart } from './arguments.js';

/**
 * Calls back after each change at or below a part of a deep view, and once for a whole batch. The subscription follows
 * that object wherever it moves. Returns a function that ends it.
 */
export function subscribe(part: object, callback: () => void): () => void {
  if (typeof callback !== 'function') throw new TypeError('subscribe needs a function to call after each change');
  const watched = listeningPart('subscribe', part);
  const { subscribers, root } = watched.tie;
  // Something below it may also be reached, and changed, by another way.
  if (watched !== root) survey(watched);
  const calls = subscribers.get(watched) ?? new Set();
  // A subscription may be ended by another's callback, while it waits for its turn.
  const call = (): void => {
    if (calls.has(call)) callback();
  };
  subscribers.set(watched, calls.add(call));
  return () => {
    if (calls.delete(call) && !calls.size) subscribers.delete(watched);
  };
}
