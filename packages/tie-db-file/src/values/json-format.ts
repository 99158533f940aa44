import { isUtf8 } from 'node:buffer';
import { isContainer, isIndex, keysOf, symbolKeys, type Container } from './containers.js';
import { describeValue, refusal, type Format, type Path } from './format.js';

// SQLite's JSON functions stop at this depth, and the call stack not far beyond it.
const DEEPEST = 1000;

function refuse(path: Path, what: string): never {
  throw refusal(path, what, 'JSON cannot bring it back');
}

/** Throws at the first part that JSON cannot hold. Returns whether `JSON.stringify` would write it faithfully. */
function check(value: unknown, path: Path, ancestors: object[]): boolean {
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return true;
  if (Number.isFinite(value)) return !Object.is(value, -0);
  if (!isContainer(value)) refuse(path, describeValue(value));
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
    path.push(key);
    if (!check(object[key], path, ancestors)) faithful = false;
    path.pop();
  }
  return faithful;
}

/** Slower than `JSON.stringify`, but keeps the sign of -0 and calls no `toJSON`. */
function write(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(write).join(',')}]`;
  if (!isContainer(value)) return Object.is(value, -0) ? '-0' : JSON.stringify(value);
  const members = Object.keys(value).map((key) => `${JSON.stringify(key)}:${write(value[key])}`);
  return `{${members.join(',')}}`;
}

function encode(key: string, value: unknown): string {
  return check(value, [key], []) ? JSON.stringify(value) : write(value);
}

/** Values as JSON text. */
export const jsonFormat: Format = {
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
