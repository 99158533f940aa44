import { spawnSync } from 'node:child_process';
import { Directive } from '@perltie/config-files';
import { findProgram } from '../../../test/support/programs.js';
import { apache } from './servers.js';

export const program = findProgram('apache2');

export const MODULE_FOLDER = '/usr/lib/apache2/modules';

export const loadModules = (names: string) =>
  names
    .split(' ')
    .map((name) => `LoadModule ${name}_module ${MODULE_FOLDER}/mod_${name}.so\n`)
    .join('');

/** What httpd needs to pass `-t`. With a ServerName, it looks up no host. */
export const PREAMBLE = `${loadModules('mpm_event info macro env authz_core')}ServerName localhost\nErrorLog /dev/null\n`;

/** The output of `apache2 -t`, or in `refusal` why it refuses the config. */
export function check(folder, main, defines, env = {}) {
  const flags = ['-t', '-d', folder, '-f', main, ...defines.flatMap((name) => ['-D', name])];
  const { status, stdout, stderr } = spawnSync(program, flags, { encoding: 'utf8', env, maxBuffer: 1 << 26 });
  return { stdout, refusal: status === 0 ? undefined : stderr };
}

/** A tree with its names in lower case, since httpd respells them. */
export const shapeOf = (section) =>
  section.getContent().map((element) => {
    const name = element.name.toLowerCase();
    if (element instanceof Directive) return [name, ...element.getArgument()];
    return { name, args: element.getArguments?.() ?? [], content: shapeOf(element) };
  });

/** The tree that httpd keeps and the files that it reads. */
export function ask(folder, main, { defines = [], env = {} } = {}) {
  const { stdout, refusal } = check(folder, main, [...defines, 'DUMP_CONFIG', 'DUMP_INCLUDES'], env);
  if (refusal) return { refusal };
  const included = /^ +\((?:\*|\d+)\) (\/.*)\n/gm;
  const files = Array.from(stdout.matchAll(included), ([, path]) => path);
  const dump = stdout.replace(included, '').replace('Included configuration files:\n', '');
  return { files, tree: shapeOf(apache.parse(dump)) };
}

export const version = program && /Apache\/([\d.]+)/.exec(spawnSync(program, ['-t', '-v']).stdout.toString())[1];
