import { tied as tiedObject, type Tied } from '@perltie/tie-hash';

/** The `Section` or `Directive` behind a view; for any other variable, the object that it is tied to. */
export function tied<O>(variable: Tied<O>): O;
export function tied(variable: unknown): object | undefined;
export function tied(variable: unknown): unknown {
  const object: { '~tied'?: object } | undefined = tiedObject(variable);
  return object?.['~tied'] ?? object;
}
