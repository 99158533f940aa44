import { TieHandle, untie } from '@perltie/tie-handle';
import { tieStream } from '@perltie/tie-handle/node';

class Shout extends TieHandle {
  override PRINT(...items: unknown[]): void {
    // Inside a hook, process.stdout is the real stream.
    process.stdout.write(items.join('').toUpperCase());
  }
}

/** Ties a handle over process.stdout that shouts whatever is printed. */
export function showShout(): void {
  const stdout = tieStream(process.stdout, Shout);
  try {
    console.log('console.log goes through the tied handle');
    stdout.printf('and so does printf: %d%% louder\n', 100);
  } finally {
    untie(stdout);
  }
  console.log('after untie it is quiet again');
}
