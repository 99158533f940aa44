import process from 'node:process';
import { inspect } from 'node:util';

const KIND = { name: 'TieWarning', code: 'HOOK_FAILED' };

/** Reports the first failure of a tied stream's class as a process warning. */
export class FailureWarning {
  /** True while Node prints the warning, which must get past the class if the stream is standard error. */
  printing = false;
  #reported = false;
  readonly #object: object;

  constructor(object: object) {
    this.#object = object;
  }

  report(error: unknown): void {
    if (this.#reported) return;
    this.#reported = true;
    const cause = (error as Error | undefined)?.message ?? inspect(error);
    const message = `Output was lost, because ${this.#object.constructor?.name || 'the class'} threw: ${cause}`;
    const detail = (error as Error | undefined)?.stack?.match(/^ +at .*/gm)?.join('\n');
    // Node emits a warning on the next tick, and after `process.exit` there is none.
    const emitOnExit = (): void => {
      this.printing = true;
      process.emit('warning', Object.assign(new Error(message), KIND, { detail }));
      this.printing = false;
    };
    process.once('exit', emitOnExit);
    process.nextTick(() => (this.printing = true));
    process.emitWarning(message, { type: KIND.name, code: KIND.code, detail });
    process.nextTick(() => {
      this.printing = false;
      process.off('exit', emitOnExit);
    });
  }
}
