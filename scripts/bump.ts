// Turns the changesets into versions and changelogs. Changesets does not know the all-in-one package `perltie`,
// so that takes the largest step that any package took.
import { execSync } from 'node:child_process';
import { manifestOf, packages, root } from './workspace.js';

const run = (command: string): unknown => execSync(command, { cwd: root, stdio: 'inherit' });
const versions = (): string[][] => packages.map((name) => manifestOf(name).version.split('.'));

const before = versions();
run('changeset version');
const after = versions();
const step = ['major', 'minor', 'patch'].find((_, part) => after.some((now, i) => now[part] !== before[i][part]));
if (step) run(`npm version ${step} --no-git-tag-version`);
run('npm install --package-lock-only');
