export type Hint = 'default' | 'number' | 'string';

type Convertible = { [Symbol.toPrimitive]?(hint: Hint): unknown };

/** Converts a value as the engine would. The engine converts a scalar only once, so this is left to us. */
export function toPrimitive(value: unknown, hint: Hint): unknown {
  if (Object(value) !== value) return value;
  const own = (value as Convertible)[Symbol.toPrimitive];
  // A Date's method is the language's ordinary conversion, and works on any object; its default is the odd one out.
  return own
    ? own.call(value, hint)
    : Date.prototype[Symbol.toPrimitive].call(value, hint === 'string' ? hint : 'number');
}
