// `npm start` runs the tour; `npm start -- FILE` prints an Apache config file as JSON.
import { resolve } from 'node:path';
import { printConfigAsJson, showConfig } from './config.js';
import { showDatabase } from './database.js';
import { showDirectory } from './directory.js';
import { showFixedWidth } from './fixed-width.js';
import { showPriority } from './priority.js';
import { showShout } from './shout.js';

const stops: [title: string, file: string, show: () => void][] = [
  ['A hash tied to a directory', 'directory.ts', showDirectory],
  ["A scalar tied to the process's priority", 'priority.ts', showPriority],
  ['An array of fixed-width elements', 'fixed-width.ts', showFixedWidth],
  ['A handle that shouts, over standard output', 'shout.ts', showShout],
  ['An Apache config, checked, read and edited', 'config.ts', showConfig],
  ['A hash in a database file', 'database.ts', showDatabase],
];

const files = process.argv.slice(2);

if (files.length === 0) {
  for (const [title, file, show] of stops) {
    console.log(`\n== ${title} (examples/${file})`);
    show();
  }
} else {
  try {
    if (files.length > 1) throw new Error('Usage: npm start [-- FILE]');
    // npm runs scripts in the project's root; INIT_CWD is where the user typed the command.
    printConfigAsJson(resolve(process.env.INIT_CWD ?? '.', files[0]));
  } catch (error) {
    console.error((error as Error).message);
    process.exitCode = 1;
  }
}
