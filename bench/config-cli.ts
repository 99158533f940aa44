import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { FILES, writeServer } from './config-files.js';
import { printTable } from './isolate.js';
import { inScratchFolder } from './scratch.js';
import { median } from './timing.js';

const ROUNDS = 21;

const root = join(import.meta.dirname, '..');
const COMMAND = join(root, 'packages/config-cli/dist/bin.js');
const LOAD = "import { ConfigFiles } from '@perltie/config-files'; ConfigFiles.load(process.argv[1]);";

function timeNode(args: readonly string[]): number {
  const start = performance.now();
  execFileSync(process.execPath, args, { cwd: root, stdio: 'pipe', maxBuffer: Infinity });
  return performance.now() - start;
}

export default function benchmarkConfigCli(): void {
  inScratchFolder((folder) => {
    writeServer(folder);
    const main = join(folder, 'main.conf');
    const subjects = Object.entries({
      'Node, and ConfigFiles.load': ['--input-type=module', '--eval', LOAD, main],
      hosts: [COMMAND, 'hosts', main],
      'hosts --json': [COMMAND, 'hosts', main, '--json'],
      'set --host': [COMMAND, 'set', main, 'SSLEngine', 'off', '--host', 'shop500.example.org'],
    });
    // They take turns, so that a slow spell of the machine hits them all.
    const rounds = Array.from({ length: ROUNDS }, () => subjects.map(([, args]) => timeNode(args)));
    printTable(
      `perltie-config on ${FILES.toLocaleString('en')} included sites`,
      ['process', 'ms', 'time relative to the first'],
      subjects.map(([name], index) => [
        name,
        median(rounds.map((round) => round[index])).toFixed(0),
        median(rounds.map((round) => round[index] / round[0])).toFixed(2),
      ]),
    );
  });
}
