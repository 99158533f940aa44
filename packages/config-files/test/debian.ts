import { execFileSync } from 'node:child_process';
import { appendFileSync, cpSync, existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../../../test/support/scratch.js';
import { plant } from './servers.js';

const debian = process.env.APACHE_CONF_DIR ?? '/etc/apache2';
export const hasDebianFiles = existsSync(join(debian, 'apache2.conf'));
if (!hasDebianFiles) console.warn(`${debian} has no apache2.conf: skipping the tests of Debian's files`);

export const USUAL = `access_compat alias auth_basic authn_core authn_file authz_core authz_host authz_user autoindex deflate
  dir env filter info mime mpm_event negotiation reqtimeout setenvif status`;
export const MORE = 'cgid headers http2 include macro mime_magic proxy proxy_http rewrite socache_shmcb ssl userdir';

/** A copy of Debian's tree, with links as a2enmod, a2enconf and a2ensite make them. */
export function install(modules, sites, folder = scratch()) {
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
export function prepare(folder) {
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
