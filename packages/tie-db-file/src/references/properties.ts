import { copy, isIndex } from '../values/containers.js';
import { Edit } from './edit.js';
import { replaceElements } from './elements.js';
import { isInsideNativeMethod } from './native-methods.js';
import type { Reference } from './reference.js';

function setLength(array: Reference, value: unknown): void {
  const data = array.data as unknown as unknown[];
  const length = +(value as number);
  if (length >>> 0 !== length) throw new RangeError('Invalid array length');
  Edit.apply(array, (edit) => {
    const before = data.length;
    if (length <= before) return replaceElements(edit, array, length, before - length, []);
    data.length = length;
    edit.onUndo(() => (data.length = before));
    edit.mayBeRefused();
  });
}

/** `reference[key] = value`. */
export function setProperty(reference: Reference, key: string | symbol, value: unknown): void {
  const { data } = reference;
  if (key === 'length' && Array.isArray(data)) return setLength(reference, value);
  Edit.apply(reference, (edit) => {
    if (typeof key === 'symbol' || (Array.isArray(data) && !isIndex(key))) {
      edit.mayBeRefused();
    } else if (Array.isArray(data) && +key > data.length) {
      // The method is making room, and fills the gap next. Until then copies, which the format can hold, stand in.
      if (isInsideNativeMethod()) while (data.length < +key) edit.write(data.length, edit.admit(copy(value)));
      else edit.mayBeRefused();
    }
    if (Object.hasOwn(data, key)) {
      if (reference.isReferenceTo(value, data[key])) return;
      edit.release(data[key], (other) => other !== key);
    }
    edit.write(key, edit.admit(value, key));
  });
}

/** `delete reference[key]`. */
export function deleteProperty(reference: Reference, key: string | symbol): void {
  const { data } = reference;
  // The method shortens the array next, so doing that now spares the file a hole.
  if (Array.isArray(data) && data.length && key === `${data.length - 1}` && isInsideNativeMethod()) {
    return setLength(reference, data.length - 1);
  }
  Edit.apply(reference, (edit) => {
    if (!Object.hasOwn(data, key)) return;
    if (Array.isArray(data)) edit.mayBeRefused();
    edit.release(data[key], (other) => other !== key);
    edit.erase(key);
  });
}
