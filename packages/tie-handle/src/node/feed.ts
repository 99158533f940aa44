import { nextTick } from 'node:process';
import type { Readable } from 'node:stream';
import { tied } from '@perltie/tie';
import type { Handle } from '../handle.js';
import { readableOf } from './adapters.js';
import { readChunk } from './chunks.js';
import { cover, intercept } from './intercept.js';

const METHODS = ['read', 'unshift', 'pause', 'resume', 'isPaused', 'setEncoding', 'destroy', 'iterator'];
const READING = ['readable', 'readableEncoding', 'readableEnded', 'readableFlowing', 'readableLength'];
const ENDING = ['readableAborted', 'destroyed', 'closed', 'errored'];
const EVENTS: unknown[] = ['data', 'readable', 'pause', 'resume', 'end', 'error', 'close'];

/**
 * Gives the readers of a stream what a handle has, and returns a function that undoes that.
 * A stream cannot start again once it has ended, so a second stream stands in for it: the first one keeps its listeners
 * and its own data, but its methods act on the second, and it repeats the second one's events.
 */
export function feed(target: Readable, handle: Handle): () => void {
  // A `for await` loop that is still running after `untie` comes to an end.
  const next = (): Uint8Array | undefined => tied(handle) && readChunk(handle);
  // With no high-water mark, the class is asked for input only when a reader wants some.
  const standIn = readableOf(next, () => {}, { highWaterMark: 0, encoding: target.readableEncoding ?? undefined });
  const wasFlowing = target.readableFlowing;
  if (wasFlowing) target.pause();
  const undo = [repeatEvents(standIn, target), ...forwardMembers(target, standIn), startForListeners(target)];
  if (wasFlowing) standIn.resume();
  if (target.listenerCount('readable')) standIn.read(0);

  return () => {
    for (const step of undo) step();
    // Readers carry on with the real input, except for those that came after the tie and have seen the end.
    if (standIn.readableFlowing && (wasFlowing || !standIn.readableEnded)) target.resume();
    const encoding = standIn.readableEncoding;
    if (encoding && encoding !== target.readableEncoding) target.setEncoding(encoding);
  };
}

function forwardMembers(from: Readable, to: Readable): (() => void)[] {
  const methods = [...METHODS, Symbol.asyncIterator].map((name) =>
    intercept(from, name, (_, args) => {
      const result: unknown = Reflect.apply(Reflect.get(to, name), to, args);
      return result === to ? from : result;
    }),
  );
  const properties = [...READING, ...ENDING].map((name) =>
    cover(from, name, { get: () => Reflect.get(to, name), set: (value) => Reflect.set(to, name, value) }),
  );
  return [...methods, ...properties];
}

function repeatEvents(from: Readable, to: Readable): () => void {
  return intercept(from, 'emit', (emit, [name, ...args]) => {
    const event = name as string;
    const heard = EVENTS.includes(event) && to.listenerCount(event) > 0 && to.emit(event, ...args);
    // An error is thrown only if neither stream has a listener for it.
    return (heard && !from.listenerCount(event)) || emit(event, ...args);
  });
}

/** A new listener starts a stream only if its own state allows, and that state is the real input's. */
function startForListeners(target: Readable): () => void {
  const start = (event: string | symbol): void => {
    if (event === 'data' && !target.isPaused()) target.resume();
    if (event === 'readable') nextTick(() => target.read(0));
  };
  target.on('newListener', start);
  return () => target.off('newListener', start);
}
