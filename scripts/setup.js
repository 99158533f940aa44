// Installs and builds whatever is missing or out of date. Plain JavaScript, as it runs before any tool is installed.
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

process.chdir(join(import.meta.dirname, '..'));

/** @type {(path: string) => number} */
const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** @type {(command: string) => void} */
function run(command) {
  // Progress goes to stderr, so the output of `npm start -- FILE` stays JSON.
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

/** @type {(name: string) => boolean} */
function needsBuild(name) {
  const source = join('packages', name, 'src');
  const inputs = readdirSync(source, { recursive: true, encoding: 'utf8' }).map((file) => join(source, file));
  const built = modified(join('packages', name, 'dist', 'index.js'));
  return [source, ...inputs, 'rollup.config.js', 'tsconfig.json'].some((file) => modified(file) > built);
}

if (modified('package-lock.json') > modified('node_modules/.package-lock.json')) run('npm ci --include=dev');
const stale = readdirSync('packages').filter(needsBuild);
if (stale.length > 0) run(`npm run build -- ${stale.map((name) => `--scope @perltie/${name}`).join(' ')}`);
