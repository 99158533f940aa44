import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The path of an outside program. Where it is absent tests skip with a message, except in CI, which must have it. */
export function findProgram(...names: string[]) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  const path = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!path) {
    if (process.env.PERLTIE_REQUIRE_PROGRAMS) throw new Error(`${names[0]} is not installed`);
    console.warn(`${names[0]} is not installed: skipping the tests that need it`);
  }
  return path;
}

/** Runs a Perl program and returns what it printed. */
export const runPerl = (program: string, input?: string) =>
  execFileSync('perl', ['-e', program], { input, encoding: 'utf8', maxBuffer: 1 << 28 });
