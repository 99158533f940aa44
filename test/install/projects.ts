// Projects outside the checkout, which get our packages as a user would.
import { execFile } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { scratch } from '../support/scratch.js';

export const root = join(import.meta.dirname, '../..');
export const packages = readdirSync(join(root, 'packages'));
export const manifestOf = (name: string, base = root) =>
  JSON.parse(readFileSync(join(base, 'packages', name, 'package.json'), 'utf8'));
export const tarballOf = (name: string) => join(root, 'tarballs', `perltie-${name}-${manifestOf(name).version}.tgz`);

// What `npm run` tells its children would point a nested npm back at this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|NODE_ENV$|FORCE_COLOR$)/.test(name)),
);

export async function run(cwd: string, command: string, ...args: string[]) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 1 << 26 })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

/** A project that depends on one package. The overrides stand in for a registry: they add nothing by themselves. */
export async function projectWith(name: string) {
  const folder = scratch();
  const overrides = Object.fromEntries(packages.map((other) => [`@perltie/${other}`, `file:${tarballOf(other)}`]));
  const dependencies = { [`@perltie/${name}`]: overrides[`@perltie/${name}`] };
  const manifest = { type: 'module', dependencies, overrides, allowScripts: { 'better-sqlite3': true } };
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
  await run(folder, 'npm', 'install', '--prefer-offline');
  return folder;
}

/** A repository that holds the checkout as it is now, committed or not. */
export async function copyOfRepository() {
  const folder = scratch();
  const files = (await run(root, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard')).split('\0');
  for (const file of files.filter((name) => name && existsSync(join(root, name)))) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    copyFileSync(join(root, file), join(folder, file));
  }
  await run(folder, 'git', 'init', '--initial-branch=main');
  await run(folder, 'git', 'add', '.');
  await run(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', 'commit', '-m', 'Copy');
  return folder;
}
