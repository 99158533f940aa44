// Packs every package twice: into tarballs/ as a registry would get it, and into tarballs/standalone/ with the
// packages that it depends on inside.
import { execSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { dependenciesOf, manifestOf, packages, root } from './workspace.js';

function copyPackage(name: string, folder: string): void {
  for (const file of ['package.json', 'README.md', 'LICENSE', ...manifestOf(name).files]) {
    cpSync(join(root, 'packages', name, file), join(folder, file), { recursive: true });
  }
}

function layOutStandalone(name: string, folder: string): void {
  const bundled = dependenciesOf(name);
  copyPackage(name, folder);
  for (const other of bundled) copyPackage(other, join(folder, 'node_modules/@perltie', other));
  // Installers do not look at what a bundled package depends on, so the outer manifest names it all.
  const dependencies = Object.assign({}, ...[...bundled, name].map((each) => manifestOf(each).dependencies));
  // pnpm and Bun take the newest version in a range, and better-sqlite3 13 does not run on Node 20.
  if (parseInt(process.versions.node) < 22) dependencies['better-sqlite3'] &&= dependencies['better-sqlite3'].split(' || ')[0];
  const manifest = { ...manifestOf(name), dependencies, bundleDependencies: bundled.map((other) => `@perltie/${other}`) };
  writeFileSync(join(folder, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
}

function pack(folders: string[], destination: string): void {
  mkdirSync(destination, { recursive: true });
  const paths = folders.map((folder) => JSON.stringify(folder.replaceAll('\\', '/')));
  execSync(`npm pack --loglevel warn ${paths.join(' ')}`, { cwd: destination, stdio: ['ignore', 'ignore', 'inherit'] });
}

const tarballs = join(root, 'tarballs');
const stage = mkdtempSync(join(tmpdir(), 'perltie-standalone-'));
try {
  rmSync(tarballs, { recursive: true, force: true });
  pack(packages.map((name) => join(root, 'packages', name)), tarballs);
  for (const name of packages) layOutStandalone(name, join(stage, name));
  pack(packages.map((name) => join(stage, name)), join(tarballs, 'standalone'));
} finally {
  rmSync(stage, { recursive: true, force: true });
}
console.log(`Packed ${packages.length} packages. Each file in ${join(tarballs, 'standalone')} installs alone.`);
