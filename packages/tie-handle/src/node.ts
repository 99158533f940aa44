export { toReadable, toWritable, type StreamOptions } from './node/adapters.js';
export { tieStream } from './node/tie-stream.js';
