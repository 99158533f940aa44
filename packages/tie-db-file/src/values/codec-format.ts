import { types } from 'node:util';
import { reasonOf } from '../file/errors.js';
import type { Stored } from '../file/sqlite.js';
import type { DbFileCodec } from '../options.js';
import { areAlike, copy, isContainer, isObject, keysOf, put, type Container } from './containers.js';
import { isEqual } from './equality.js';
import { describeValue, refusal, type Format, type Path } from './format.js';
import { isReadOnly } from './instances.js';
import { isWellFormed } from './text.js';

/**
 * Throws where `decoded` differs from `value`. Each instance in `value` gives way to its decoded equal, because it
 * may still be the caller's, and could then change behind the file's back.
 */
function reconcile(value: unknown, decoded: unknown, path: Path, ancestors: Set<unknown>): unknown {
  if (!areAlike(value, decoded)) {
    if (isEqual(value, decoded)) return isReadOnly(value) ? value : decoded;
    throw refusal(path, describeValue(value), `the codec brings it back changed, as ${describeValue(decoded)}`);
  }
  if (ancestors.has(value)) return value;
  ancestors.add(value);
  const [ours, theirs] = [value, decoded] as Container[];
  for (const key of new Set([...keysOf(ours), ...keysOf(theirs)])) {
    path.push(key);
    if (!Object.hasOwn(theirs, key)) throw refusal(path, describeValue(ours[key]), 'the codec drops it');
    if (!Object.hasOwn(ours, key)) throw refusal(path, 'a gap', `the codec puts ${describeValue(theirs[key])} there`);
    const part = reconcile(ours[key], theirs[key], path, ancestors);
    if (isObject(part) && !isContainer(part)) put(ours, key, part);
    path.pop();
  }
  if (Array.isArray(ours) && ours.length !== theirs.length) throw refusal(path, 'an array', 'the codec resizes it');
  ancestors.delete(value);
  return value;
}

function toStored(encoded: unknown): Stored {
  // Copied, since the codec may use its buffer again.
  if (types.isUint8Array(encoded)) return Buffer.from(encoded);
  if (typeof encoded !== 'string') throw new TypeError(`encode returned ${describeValue(encoded)}, not text or bytes`);
  if (!isWellFormed(encoded)) throw new TypeError('encode returned text with a lone surrogate');
  return encoded;
}

/** Values as the user's codec writes them. Nothing is known of its limits, so each write is decoded and compared. */
export function codecFormat(codec: DbFileCodec<unknown, string | Uint8Array>): Format {
  // The codec gets copies: it may change its argument, or return a view of it.
  const decode = (stored: Stored): unknown =>
    copy(codec.decode(typeof stored === 'string' ? stored : Buffer.from(stored)));

  function encodeOwn(key: string, data: unknown): Stored {
    let stored: Stored;
    let decoded: unknown;
    try {
      stored = toStored(codec.encode(copy(data)));
      decoded = decode(stored);
    } catch (error) {
      throw refusal([key], 'the value', `the codec failed: ${reasonOf(error)}`, { cause: error });
    }
    reconcile(data, decoded, [key], new Set());
    return stored;
  }

  return {
    omitsUndefined: false,
    encode: (key, value) => encodeOwn(key, copy(value)),
    encodeOwn,
    decode,
    accepts: () => false,
  };
}
