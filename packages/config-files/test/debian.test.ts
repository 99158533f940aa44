import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { ConfigFiles, Directive, NamedSection } from '@perltie/config-files';
import { describe, expect, test } from 'vitest';
import { scratch } from '../../../test/support/scratch.js';
import { MORE, USUAL, hasDebianFiles, install, prepare } from './debian.js';
import { ask, check, program, shapeOf, version } from './httpd.js';
import { plant } from './servers.js';

const loadFrom = (folder) =>
  ConfigFiles.load(join(folder, 'apache2.conf'), { env: {}, envFile: join(folder, 'envvars'), version });

describe.skipIf(!program || !hasDebianFiles)("Debian's tree", () => {
  test.each([
    ['as installed', USUAL, '000-default', 1],
    ['with more modules and TLS', `${USUAL} ${MORE}`, '000-default default-ssl', 2],
  ])('%s gives the files, tree and hosts that httpd has', (_, modules, sites, hostCount) => {
    const folder = install(modules, sites);
    const env = prepare(folder);
    const site = loadFrom(folder);
    expect({ files: site.files, tree: shapeOf(site.config) }).toEqual(ask(folder, 'apache2.conf', { env }));
    expect(site.warnings).toEqual([]);

    const dump = check(folder, 'apache2.conf', ['DUMP_VHOSTS'], env).stdout;
    const hosts = site.config.getContent('VirtualHost', NamedSection).map((host) => `(${host.filename}:${host.line})`);
    expect(hosts.sort()).toEqual(dump.match(/\(\/.*:\d+\)/g).sort());
    expect(hosts).toHaveLength(hostCount);
  });

  test('httpd finds an edit that was saved', () => {
    const folder = install(USUAL, '000-default');
    const env = prepare(folder);
    const site = loadFrom(folder);
    site.sourceOf(site.config.get('VirtualHost', NamedSection)).addElement(new Directive('ServerName', 'new.example'));
    expect(site.save()).toEqual([join(folder, 'sites-enabled/000-default.conf')]);
    expect(check(folder, 'apache2.conf', ['DUMP_VHOSTS'], env).stdout).toMatch(/\*:80 +new\.example /);
  });

  test('the text of the resolved tree means the same to httpd', () => {
    const folder = install(`${USUAL} ${MORE}`, '000-default default-ssl');
    prepare(folder);
    const site = loadFrom(folder);
    const modules = site.consumed.getContent('LoadModule').map((line) => `LoadModule ${line}\n`);
    rmSync(join(folder, 'sites-enabled'), { recursive: true });
    plant({ 'flat.conf': modules.join('') + site.config }, folder);
    expect(ask(folder, 'flat.conf').tree).toEqual(shapeOf(site.config));
  });

  test('a copy under a root is read by its own paths', () => {
    const root = scratch();
    install(USUAL, '000-default', join(root, 'etc/apache2'));
    const site = ConfigFiles.load('/etc/apache2/apache2.conf', { root, env: {}, envFile: '/etc/apache2/envvars' });
    const host = site.config.get('VirtualHost', NamedSection);
    expect(host.filename).toBe('/etc/apache2/sites-enabled/000-default.conf');
    expect(`${host.get('ErrorLog')}`).toBe('/var/log/apache2/error.log');
    expect(`${site.config.get('PidFile')}`).toBe('/var/run/apache2/apache2.pid');
  });
});
