import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { root } from '../../scripts/workspace.js';
import { findProgram } from '../support/programs.js';
import { projectWith } from './projects.js';

const executablePath = findProgram('chromium', 'chromium-browser', 'google-chrome');
const QUIET = ['--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'];

async function serve(script: string) {
  const server = createServer((request, response) => {
    const isScript = request.url === '/page.js';
    response.setHeader('content-type', `text/${isScript ? 'javascript' : 'html'}; charset=utf-8`);
    response.end(isScript ? script : '<body><script type="module" src="/page.js"></script>');
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}/`;
}

test.skipIf(!executablePath)('a bundle of the installed packages runs in Chromium', async () => {
  const project = await projectWith('compat');
  copyFileSync(join(root, 'examples/local-storage.ts'), join(project, 'local-storage.ts'));
  const source = readFileSync(join(import.meta.dirname, 'programs/page.ts'), 'utf8');
  writeFileSync(join(project, 'page.ts'), source.replace('../../../examples/', './'));
  const options = { bundle: true, minify: true, format: 'esm', target: 'es2022', write: false };
  const url = await serve(buildSync({ entryPoints: [join(project, 'page.ts')], ...options }).outputFiles[0].text);

  const browser = await chromium.launch({ executablePath, args: QUIET });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error));
  async function visit() {
    await page.goto(url);
    expect(errors).toEqual([]);
    return JSON.parse(await page.textContent('body'));
  }

  expect(await visit()).toEqual({
    settings: { visits: 1 },
    hash: { a: 1 },
    array: [1, 2, 3],
    scalar: 2,
    printed: 'é 002.5',
    config: { ServerName: 'café€' },
    untied: true,
  });
  expect((await visit()).settings).toEqual({ visits: 2 });
  expect(await page.evaluate("localStorage.getItem('settings.visits')")).toBe('2');
});
