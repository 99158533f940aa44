/** An error raised by perltie itself. What a hook throws is never wrapped in one. */
export class TieError extends Error {
  override name: string = 'TieError';
  /** The cause, such as `MISSING_HOOK` or `UNTIED`. Unlike `instanceof`, it holds across installed copies. */
  declare readonly code: string;

  constructor(code: string, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}
