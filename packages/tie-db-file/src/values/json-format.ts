import { isUtf8 } from 'node:buffer';
import { types } from 'node:util';
import { isContainer, isIndex, isObject, keysOf, symbolKeys, type Container } from './containers.js';
import { isBuiltIn } from './equality.js';
import { describeValue, refusal, type Format, type Path } from './format.js';

// SQLite's JSON functions stop at this depth, and the call stack not far beyond it.
const DEEPEST = 1000;

function refuse(path: Path, what: string, cure = ''): never {
  throw refusal(path, what, `JSON cannot bring it back${cure && `. ${cure}`}`);
}

/** What to write instead, for a value that JSON has no form for. */
function cureFor(value: unknown, path: Path): string {
  if (value === undefined) return path.length > 1 ? 'Store null instead' : 'To remove a key, write `delete db[key]`';
  if (typeof value === 'function' || typeof value === 'symbol') return '';
  const codec = 'tie with the option `codec: { encode: v8.serialize, decode: v8.deserialize }`';
  if (types.isDate(value)) return `Store its toISOString(), or ${codec}`;
  // That codec would turn an instance of the program's own class into a plain object.
  return isObject(value) && !isBuiltIn(value) ? 'Store its data as a plain object' : `To store it, ${codec}`;
}

/** Throws at the first part that JSON cannot hold. Returns whether `JSON.stringify` would write it faithfully. */
function check(value: unknown, path: Path, ancestors: object[]): boolean {
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return true;
  if (Number.isFinite(value)) return !Object.is(value, -0);
  if (!isContainer(value)) refuse(path, describeValue(value), cureFor(value, path));
  if (ancestors.includes(value)) refuse(path, 'a cycle');
  if (ancestors.push(value) > DEEPEST) throw refusal([path[0]], 'the value', `it is over ${DEEPEST} levels deep`);
  const faithful = Array.isArray(value) ? checkArray(value, path, ancestors) : checkObject(value, path, ancestors);
  const [symbol] = symbolKeys(value);
  if (symbol) refuse([...path, symbol], 'a symbol key');
  ancestors.pop();
  // An enumerable function was refused above; a hidden toJSON must not get to rewrite the value.
  return faithful && typeof value.toJSON !== 'function';
}

function checkArray(array: unknown[], path: Path, ancestors: object[]): boolean {
  let faithful = true;
  for (let index = 0; index < array.length; index++) {
    const element = array[index];
    path.push(index);
    if (element === undefined && !(index in array)) refuse(path, 'a hole');
    if (!check(element, path, ancestors)) faithful = false;
    path.pop();
  }
  if (Object.values(array).length > array.length) {
    refuse([...path, keysOf(array).find((key) => !isIndex(key))!], 'a named property of an array');
  }
  return faithful;
}

function checkObject(object: Container, path: Path, ancestors: object[]): boolean {
  let faithful = true;
  for (const key of Object.keys(object)) {
    const part = object[key];
    if (part === undefined) continue;
    path.push(key);
    if (!check(part, path, ancestors)) faithful = false;
    path.pop();
  }
  return faithful;
}

/** Slower than `JSON.stringify`, but keeps the sign of -0 and calls no `toJSON`. */
function write(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(write).join(',')}]`;
  if (!isContainer(value)) return Object.is(value, -0) ? '-0' : JSON.stringify(value);
  const entries = Object.entries(value).filter(([, part]) => part !== undefined);
  const members = entries.map(([key, part]) => `${JSON.stringify(key)}:${write(part)}`);
  return `{${members.join(',')}}`;
}

function encode(key: string, value: unknown): string {
  return check(value, [key], []) ? JSON.stringify(value) : write(value);
}

/** Values as JSON text. */
export const jsonFormat: Format = {
  omitsUndefined: true,
  encode,
  encodeOwn: encode,

  decode(stored) {
    // Another client may have put the text in as a BLOB, as the sqlite3 shell's readfile() does.
    if (typeof stored !== 'string' && !isUtf8(stored)) throw new TypeError('it holds bytes that are not JSON text');
    return JSON.parse(stored.toString());
  },

  accepts(part) {
    try {
      check(part, [''], []);
      return true;
    } catch {
      return false;
    }
  },
};
