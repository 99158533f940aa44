#!/usr/bin/env node
import { run } from './run.js';

// Only a terminal has `hasColors`, which minds NO_COLOR and TERM.
const colour = process.stdout.isTTY && process.stdout.hasColors();
const { status, stdout, stderr } = run(process.argv.slice(2), { colour });
process.exitCode = status;

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` has seen enough.
  if (error.code === 'EPIPE') return;
  process.exitCode = 1;
  process.stderr.write(`error: ${error.message}\n`);
});
// There is nowhere left to tell of this.
process.stderr.on('error', () => {});

process.stdout.write(stdout);
process.stderr.write(stderr);
