import { join } from 'node:path';
import { run } from '@perltie/config-cli';
import { describe, expect, test } from 'vitest';
import { MORE, USUAL, hasDebianFiles, install, prepare } from '../../config-files/test/debian.js';
import { ask, check, program } from '../../config-files/test/httpd.js';
import { plant } from '../../config-files/test/servers.js';
import { FILES } from './server.js';

/** Debian's tree, with two hosts of one name, a shared file and a macro. */
function debian() {
  const folder = install(`${USUAL} ${MORE}`, '000-default default-ssl');
  const env = prepare(folder);
  const shop = FILES['available/shop'].replace(/.*shop\.pem\n/, '');
  plant({ 'common.conf': FILES['common.conf'], 'sites-enabled/shop.conf': shop }, folder);
  plant({ 'sites-enabled/macro.conf': FILES['enabled/2'] }, folder);
  function command(name, ...args) {
    const { status, stdout, stderr } = run([name, join(folder, 'apache2.conf'), '--clear-env', ...args]);
    expect(status, stderr).toBe(0);
    return stdout;
  }
  function dump() {
    const { stdout, refusal } = check(folder, 'apache2.conf', ['DUMP_VHOSTS'], env);
    expect(refusal).toBeUndefined();
    return stdout;
  }
  return { command, dump, tree: () => ask(folder, 'apache2.conf', { env }).tree };
}

/** Each port of each host, with its name and aliases. A host with no name takes the main server's. */
function expectSameHosts({ command, dump }) {
  const ours = JSON.parse(command('hosts', '--json')).flatMap(({ addresses, name, aliases, file, line, usedAt }) =>
    addresses.map((address) => [address, name ?? 'localhost', usedAt ? 'macro' : `${file}:${line}`, ...aliases]),
  );
  const entry = /(?:port (\d+) namevhost|^\*:(\d+)) +(\S+) \((macro|\S+(?=\))).*((?:\n +(?:wild )?alias \S+)*)/gm;
  const theirs = Array.from(dump().matchAll(entry), ([, shared, sole, name, place, aliases]) => {
    return [`*:${shared ?? sole}`, name, place, ...(aliases.match(/(?<=alias )\S+/g) ?? [])];
  });
  // For a port that has one host, httpd prints no aliases.
  const brief = (rows) => rows.map((row) => (row[0] === '*:8080' ? row.slice(0, 3) : row.toSorted()).join(' ')).sort();
  expect(brief(ours)).toEqual(brief(theirs));
  expect(ours).toHaveLength(7);
}

describe.skipIf(!program || !hasDebianFiles)("on Debian's tree", () => {
  test('hosts lists what httpd does', () => expectSameHosts(debian()));

  test('httpd takes the edits as they were meant', () => {
    const server = debian();
    const { command, dump, tree } = server;
    command('set', 'ServerName', 'default.example.org', '--at', '000-default.conf:1', '--write');
    command('add', 'ServerAlias', 'tls.example.org', '--host', 'shop.example.org:443', '--write');
    command('set', 'Use', 'Site', 'c.example.org', '--at', 'macro.conf:8', '--write');
    command('set', 'Options', '-Indexes', '+FollowSymLinks', '--host', 'tls.example.org', '--write');
    command('set', 'SetEnv', 'A', 'say "hi" </VirtualHost> \\', '--host', 'tls.example.org', '--write');
    command('set', 'Timeout', '45', '--write');

    expectSameHosts(server);
    for (const name of ['namevhost default.example.org', 'alias tls.example.org', 'namevhost c.example.org']) {
      expect(dump()).toContain(name);
    }
    const elements = tree();
    expect(elements).toContainEqual(['timeout', '45']);
    expect(elements.at(-1).content.slice(-2)).toEqual([
      ['options', '-Indexes', '+FollowSymLinks'],
      ['setenv', 'A', 'say "hi" </VirtualHost> \\'],
    ]);
  });
});
