// Projects that know nothing of ES modules, with no settings for our sake.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { packages } from '../../scripts/workspace.js';
import { expectPromisedOutput } from '../support/samples.js';
import { expectJestToLoad, expectTypesEverywhere, jest } from './loaders.js';
import { projectWithStandalone, readJson } from './projects.js';
import { entriesOf, sampleOf, toJavaScript } from './samples.js';

async function commonJsProject() {
  const project = await projectWithStandalone('npm', packages);
  writeFileSync(join(project, 'package.json'), '{}');
  return project;
}

test('TypeScript finds every entry, and accepts every example, under each kind of module', async () => {
  expectTypesEverywhere(await commonJsProject(), packages.flatMap(entriesOf), packages.map(sampleOf));
});

test('Jest loads every entry, and runs every example', async () => {
  const project = await commonJsProject();
  await expectJestToLoad(project, packages.flatMap(entriesOf));

  // CommonJS has no `await` outside a function, so the imports become calls of `require` inside the test.
  for (const name of packages) {
    const code = toJavaScript(sampleOf(name)).replace(
      /^import (\{[^}]*\}|\w+) from (".*");/gm,
      (_, names, from) => `const ${names.replaceAll(' as ', ': ')} = require(${from});`,
    );
    const file = JSON.stringify(join(project, `${name}.json`));
    writeFileSync(
      join(project, `${name}.test.js`),
      `test('the example', async () => {
        const lines = [];
        const console = { ...globalThis.console, log: (...items) => lines.push(require('node:util').format(...items)) };
        { ${code} }
        require('node:fs').writeFileSync(${file}, JSON.stringify(lines));
      });`,
    );
  }
  await jest(project);
  for (const name of packages)
    expectPromisedOutput(sampleOf(name), `${readJson(project, `${name}.json`).join('\n')}\n`);
});
