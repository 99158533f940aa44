const RESIZING = ['pop', 'shift', 'splice', 'unshift'];
// Room for our own frames, and for the traps of another library's Proxy around ours.
const FRAMES = 16;

/**
 * Whether a native method is at work, as in lodash's `Array.prototype.splice.call(list, ...)`. These leave holes for
 * a moment. To a Proxy their steps look just like `delete list[2]`, whose hole would stay and must be refused; only
 * the call stack tells the two apart.
 */
export function isInsideNativeMethod(): boolean {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const trace: { stack?: unknown } = {};
  try {
    Reflect.set(Error, 'prepareStackTrace', (_: Error, frames: NodeJS.CallSite[]) =>
      frames.some((frame) => frame.getLineNumber() === null && RESIZING.includes(frame.getFunctionName()!)),
    );
    Reflect.set(Error, 'stackTraceLimit', FRAMES);
    Error.captureStackTrace(trace);
    return trace.stack === true;
  } finally {
    Reflect.set(Error, 'prepareStackTrace', prepareStackTrace);
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  }
}
