import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../scripts/workspace.js';
import { scratch } from './support/scratch.js';

/** Loads the driver as `perltie/db-file` does, in a project with a stand-in for that version of it. */
function loadWith(version, code = "module.exports = 'driver';") {
  const project = scratch();
  const driver = join(project, 'node_modules/better-sqlite3');
  mkdirSync(driver, { recursive: true });
  writeFileSync(join(driver, 'package.json'), JSON.stringify({ version }));
  writeFileSync(join(driver, 'index.js'), code);
  cpSync(join(root, 'scripts/optional-sqlite.cjs'), join(project, 'load.cjs'));
  return createRequire(import.meta.url)(join(project, 'load.cjs'));
}

test.each(['12.8.0', '12.11.1', '13.0.0'])('perltie/db-file takes better-sqlite3 %s', (version) => {
  expect(loadWith(version)).toBe('driver');
});

test.each(['9.6.0', '11.10.0', '12.6.2'])(
  'perltie/db-file refuses better-sqlite3 %s, and says what to install',
  (version) => {
    expect(() => loadWith(version)).toThrow(
      `12.8.0 or later, but found ${version}. Add it with: npm install better-sqlite3@`,
    );
  },
);

test('a fault inside better-sqlite3 keeps its own message', () => {
  expect(() => loadWith('12.8.0', "require('./absent.js');")).toThrow("Cannot find module './absent.js'");
});
