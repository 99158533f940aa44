import type { ConfigErrorCode } from '../basics/errors.js';

/**
 * A `slip` is always forgiven. What is `skippable` passes only where httpd may skip it unparsed,
 * and an `error` only in a body that httpd takes as text.
 */
export type Severity = 'slip' | 'skippable' | 'error';

export interface Fault {
  readonly severity: Severity;
  readonly code: ConfigErrorCode;
  readonly offset: number;
  readonly cause: string;
}

/** What one logical line says. Offsets point into the line's text. */
export class Statement {
  kind: 'nothing' | 'directive' | 'open' | 'close' = 'nothing';
  name = '';
  nameEnd = 0;
  args: string[] = [];
  /** The marker, if the argument is a here-document. */
  marker: string | undefined = undefined;
  fault: Fault | undefined = undefined;
  /** The start and end of each argument, if they were asked for. */
  readonly spans: number[] | undefined;

  constructor(withSpans: boolean) {
    this.spans = withSpans ? [] : undefined;
  }

  add(value: string, start: number, end: number): void {
    const { args } = this;
    // `push` reserves room for 16 more, which would double the size of a typical tree.
    if (args.length === 0) this.args = [value];
    else if (args.length === 1) this.args = [args[0], value];
    else if (args.length === 2) this.args = [args[0], args[1], value];
    else args.push(value);
    this.spans?.push(start, end);
  }

  /** Keeps the first fault, unless that is a mere slip and this one is worse. */
  report(severity: Severity, code: ConfigErrorCode, offset: number, cause: string): void {
    if (!this.fault || (this.fault.severity === 'slip' && severity !== 'slip')) {
      this.fault = { severity, code, offset, cause };
    }
  }
}
