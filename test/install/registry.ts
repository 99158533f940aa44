// Registries on this machine's loopback address, which last as long as the current test.
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { runServer } from 'verdaccio';
import { onTestFinished } from 'vitest';
import { scratch } from '../support/scratch.js';

async function listen(server) {
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/`;
}

/** A registry that has no packages, and notes what it is asked for. */
export async function emptyRegistry() {
  const asked = [];
  const server = createServer((request, response) => {
    asked.push(request.url);
    response.writeHead(404).end();
  });
  return { url: await listen(server), asked };
}

/** Starts Verdaccio, with no registry behind it. Returns the environment in which npm knows only that one. */
export async function startVerdaccio() {
  const folder = scratch();
  const config = {
    storage: join(folder, 'storage'),
    uplinks: {},
    packages: { '**': { access: '$all', publish: '$all' } },
    auth: { htpasswd: { file: join(folder, 'htpasswd') } },
    web: { enable: false },
    log: { type: 'stdout', level: 'fatal' },
  };
  writeFileSync(join(folder, 'config.yaml'), JSON.stringify(config));
  const url = await listen(await runServer(join(folder, 'config.yaml')));
  // npm refuses to publish without a token, though this registry asks for none.
  writeFileSync(
    join(folder, 'npmrc'),
    `${url.replace('http:', '')}:_authToken=none\naudit=false\nupdate-notifier=false\n`,
  );
  const settings = {
    registry: url,
    '@perltie:registry': url,
    userconfig: join(folder, 'npmrc'),
    cache: join(folder, 'cache'),
  };
  // npm reads these names in either case, so an inherited one could otherwise win.
  const names = (setting) => [
    `npm_config_${setting}`,
    ...Object.keys(process.env).filter((name) => name.toLowerCase() === `npm_config_${setting}`),
  ];
  return Object.fromEntries(
    Object.entries(settings).flatMap(([setting, value]) => names(setting).map((name) => [name, value])),
  );
}
