// `npm start` runs the tour; `npm start -- FILE` prints an Apache config file as JSON.
// `npm start -- --resolve FILE` prints the whole server that the file describes.
import { resolve } from 'node:path';
import { run } from '@perltie/config-cli';
import { showConfig } from './config.js';
import { showDatabase } from './database.js';
import { showDirectory } from './directory.js';
import { showFixedWidth } from './fixed-width.js';
import { showLines } from './lines.js';
import { showPriority } from './priority.js';
import { showShout } from './shout.js';
import { showState } from './state.js';

const stops: [title: string, file: string, show: () => void][] = [
  ['A JSON file with undo, a subscriber and a read-only view', 'state.ts', showState],
  ['A hash tied to a directory', 'directory.ts', showDirectory],
  ["A scalar tied to the process's priority", 'priority.ts', showPriority],
  ['An array of fixed-width elements', 'fixed-width.ts', showFixedWidth],
  ['A text file as an array of lines', 'lines.ts', showLines],
  ['A handle that shouts, over standard output', 'shout.ts', showShout],
  ['An Apache config, checked, read and edited', 'config.ts', showConfig],
  ['A hash in a database file', 'database.ts', showDatabase],
];

const args = process.argv.slice(2);
const files = args.filter((arg) => arg !== '--resolve');

if (args.length === 0) {
  for (const [title, file, show] of stops) {
    console.log(`\n== ${title} (examples/${file})`);
    show();
  }
} else if (files.length === 1 && !files[0].startsWith('-')) {
  // npm runs scripts in the project's root; INIT_CWD is where the user typed the command.
  const file = resolve(process.env.INIT_CWD ?? '.', files[0]);
  const { status, stdout, stderr } = run(args.includes('--resolve') ? ['json', file] : ['json', file, '--as-written']);
  // Unlike a stream's `write`, the console minds no closed pipe.
  if (stdout) console.log(stdout.trimEnd());
  if (stderr) console.error(stderr.trimEnd());
  process.exitCode = status;
} else {
  console.error('Usage: npm start [-- [--resolve] FILE]');
  process.exitCode = 1;
}
