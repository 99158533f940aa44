// `npm start` runs the tour; `npm start -- FILE` prints an Apache config file as JSON.
// `npm start -- --resolve FILE` prints the whole server that the file describes.
import { resolve } from 'node:path';
import { printConfigAsJson, printServerAsJson, showConfig } from './config.js';
import { showDatabase } from './database.js';
import { showDirectory } from './directory.js';
import { showFixedWidth } from './fixed-width.js';
import { showLines } from './lines.js';
import { showPriority } from './priority.js';
import { showShout } from './shout.js';
import { showStacking } from './stacking.js';

const stops: [title: string, file: string, show: () => void][] = [
  ['Defaults, a watch and a read-only view, stacked', 'stacking.ts', showStacking],
  ['A hash tied to a directory', 'directory.ts', showDirectory],
  ["A scalar tied to the process's priority", 'priority.ts', showPriority],
  ['An array of fixed-width elements', 'fixed-width.ts', showFixedWidth],
  ['A text file as an array of lines', 'lines.ts', showLines],
  ['A handle that shouts, over standard output', 'shout.ts', showShout],
  ['An Apache config, checked, read and edited', 'config.ts', showConfig],
  ['A hash in a database file', 'database.ts', showDatabase],
];

const args = process.argv.slice(2);

if (args.length === 0) {
  for (const [title, file, show] of stops) {
    console.log(`\n== ${title} (examples/${file})`);
    show();
  }
} else {
  try {
    const files = args.filter((arg) => arg !== '--resolve');
    if (files.length !== 1 || files[0].startsWith('-')) throw new Error('Usage: npm start [-- [--resolve] FILE]');
    const print = args.includes('--resolve') ? printServerAsJson : printConfigAsJson;
    // npm runs scripts in the project's root; INIT_CWD is where the user typed the command.
    print(resolve(process.env.INIT_CWD ?? '.', files[0]));
  } catch (error) {
    console.error((error as Error).message);
    process.exitCode = 1;
  }
}
