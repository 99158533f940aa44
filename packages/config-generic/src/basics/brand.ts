/** Makes `instanceof` accept what another installed copy of this class has made. A subclass keeps the ordinary test. */
export function brand(Class: { readonly prototype: object }, name: string): void {
  const mark = Symbol.for(`@perltie/config-generic ${name}`);
  Object.defineProperty(Class.prototype, mark, { value: true });
  Object.defineProperty(Class, Symbol.hasInstance, {
    value(this: unknown, value: unknown): boolean {
      if (this !== Class) return Function.prototype[Symbol.hasInstance].call(this, value);
      return typeof value === 'object' && value !== null && Object.getPrototypeOf(value)?.[mark] === true;
    },
  });
}
