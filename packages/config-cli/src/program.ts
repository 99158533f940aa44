// The commands, their flags and their help.
import { createRequire } from 'node:module';
import { Command } from 'commander';
import { check } from './commands/check.js';
import { add, set } from './commands/edit.js';
import { get } from './commands/get.js';
import { hosts } from './commands/hosts.js';
import { json } from './commands/json.js';
import { parsePlace } from './server/places.js';
import { addLoadFlags } from './shell/load-flags.js';
import type { Report } from './shell/report.js';
import { TextCommand } from './shell/text-command.js';

const HOST = ['--host <host>', 'a name or alias, with :PORT where that is needed; or an address'] as const;
const AS_JSON = ['--json', 'print JSON in place of a table'] as const;

const EXAMPLES = {
  hosts: ['hosts /etc/apache2/apache2.conf', 'hosts /etc/httpd/conf/httpd.conf --root backup --json'],
  get: ['get apache2.conf Timeout', 'get apache2.conf DocumentRoot --host shop.example.org'],
  set: [
    'set apache2.conf DocumentRoot /srv/shop --host shop.example.org:443 --write',
    'set apache2.conf Options -Indexes +FollowSymLinks --at apache2.conf:171',
  ],
  add: ['add apache2.conf ServerAlias www.example.org --host example.org', 'add apache2.conf -- SetEnv FLAGS --quiet'],
  json: ['json apache2.conf --define SSL', 'json .htaccess --as-written'],
  check: ['check apache2.conf', 'check app.conf --dialect generic --spec app.spec'],
};

const formatExamples = (lines: readonly string[]): string =>
  `\nExamples:\n${lines.map((line) => `  perltie-config ${line}`).join('\n')}`;

const editFlags = (command: Command): Command =>
  command
    .argument('<name>', 'a directive')
    .argument('<arg...>', 'its arguments; put "--" before one that starts with "--"')
    .option(...HOST)
    .option('--at <file:line>', 'the line or section that is meant, as get and hosts show it', parsePlace)
    .option('--write', 'save the change; without this, it is only shown')
    // `-h` could be an argument.
    .helpOption('--help');

export function createProgram(report: Report): Command {
  const { version } = createRequire(import.meta.url)('@perltie/config-cli/package.json') as { version: string };
  const program = new Command('perltie-config')
    .description("Lists, reads, checks and edits an Apache server's config.")
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ writeOut: (text) => (report.stdout += text), writeErr: (text) => (report.stderr += text) })
    .showHelpAfterError('Add --help to see the usage.')
    .addHelpText('after', formatExamples(Object.values(EXAMPLES).map(([first]) => first)));

  function define(name: keyof typeof EXAMPLES, description: string, command = new Command()): Command {
    program.addCommand(command.copyInheritedSettings(program).name(name).description(description));
    return command.argument('<file>', 'the main config file').addHelpText('after', formatExamples(EXAMPLES[name]));
  }

  define('hosts', 'list the virtual hosts')
    .option(...AS_JSON)
    .action((file, flags) => hosts(report, file, flags));
  define('get', 'show each place that sets a directive, in reading order')
    .argument('<name>', 'a directive or section')
    .option(...HOST)
    .option(...AS_JSON)
    .action((file, name, flags) => get(report, file, name, flags));
  editFlags(define('set', 'change a directive, or add it if there is none', new TextCommand())).action(
    (file, name, args, flags) => set(report, file, name, args, flags),
  );
  editFlags(define('add', 'add a directive', new TextCommand())).action((file, name, args, flags) =>
    add(report, file, name, args, flags),
  );
  define('json', 'print the resolved config as JSON')
    .option('--as-written', 'print this one file, with nothing followed or replaced')
    .action((file, flags) => json(report, file, flags));
  define('check', 'list errors and warnings, and fail if there is an error')
    .option('--spec <spec>', 'a file that says which directives are allowed')
    .action((file, flags) => check(report, file, flags));

  program.commands.forEach(addLoadFlags);
  return program;
}
