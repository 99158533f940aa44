import { isAfterExit, onExit } from './exit.js';

/** Gives a process warning, even if the process is about to end. */
export function warn(code: string, message: string): void {
  const warning = Object.assign(new Error(message), { name: 'TieWarning', code });
  // Node emits a warning on the next tick, and at exit there is none.
  const emitNow = (): void => void process.emit('warning', warning);
  if (isAfterExit()) return emitNow();
  process.emitWarning(warning);
  process.nextTick(onExit(emitNow));
}
