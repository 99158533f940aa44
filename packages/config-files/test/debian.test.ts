import { execFileSync } from 'node:child_process';
import { appendFileSync, cpSync, existsSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ConfigFiles, Directive, NamedSection } from '@perltie/config-files';
import { describe, expect, test } from 'vitest';
import { scratch } from '../../../test/support/scratch.js';
import { ask, check, program, shapeOf, version } from './httpd.js';
import { plant } from './servers.js';

const debian = process.env.APACHE_CONF_DIR ?? '/etc/apache2';
const hasDebianFiles = existsSync(join(debian, 'apache2.conf'));
if (!hasDebianFiles) console.warn(`${debian} has no apache2.conf: skipping the tests of Debian's files`);

const USUAL = `access_compat alias auth_basic authn_core authn_file authz_core authz_host authz_user autoindex deflate
  dir env filter info mime mpm_event negotiation reqtimeout setenvif status`;
const MORE = 'cgid headers http2 include macro mime_magic proxy proxy_http rewrite socache_shmcb ssl userdir';

/** A copy of Debian's tree, with links as a2enmod, a2enconf and a2ensite make them. */
function install(modules, sites, folder = scratch()) {
  cpSync(debian, folder, { recursive: true, filter: (path) => !/-enabled\//.test(path) });
  const enable = (kind, wanted) =>
    readdirSync(join(folder, `${kind}-available`))
      .filter((name) => wanted?.split(/\s+/).includes(name.replace(/\.\w+$/, '')) ?? true)
      .map((name) => [`${kind}-enabled/${name}`, { link: `../${kind}-available/${name}` }]);
  plant(Object.fromEntries([...enable('mods', modules), ...enable('sites', sites), ...enable('conf')]), folder);
  // With a ServerName, httpd looks up no host.
  return plant({ 'conf-enabled/name.conf': 'ServerName localhost\n' }, folder);
}

/** Points the paths that `apache2 -t` insists on into the folder, and returns the environment that a shell gives. */
function prepare(folder) {
  appendFileSync(join(folder, 'envvars'), `export APACHE_RUN_DIR=${folder} APACHE_LOG_DIR=${folder}\n`);
  const edit = (name, from, to) =>
    plant({ [name]: readFileSync(join(folder, name), 'utf8').replace(from, to) }, folder);
  edit('sites-available/default-ssl.conf', /\/etc\/ssl\/\S*snakeoil\S*/g, join(folder, 'magic'));
  edit('mods-available/ssl.conf', /exec:\S*/, 'builtin');
  const lines = execFileSync('/bin/sh', ['-c', '. ./envvars; env'], { cwd: folder, env: {}, encoding: 'utf8' });
  return Object.fromEntries(
    lines
      .trim()
      .split('\n')
      .map((line) => line.split('=')),
  );
}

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
