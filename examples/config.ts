import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ConfigFiles } from '@perltie/config-files';
import { ConfigError, ConfigGeneric, type Directive, type UnnamedSection } from '@perltie/config-generic';
import { ConfigTieWrapper, tie, tied } from '@perltie/config-tie-wrapper';

interface Sites {
  Listen: Directive[];
  VirtualHost: Record<string, { ServerName: string; ServerAlias: string[]; DocumentRoot: string }>;
}

const read = (name: string): string => readFileSync(new URL(name, import.meta.url), 'utf8');

/** Checks a virtual-host file against a spec, reads it through a view, and changes one argument. */
export function showConfig(): void {
  const parser = new ConfigGeneric(read('sites.spec'), { dialect: 'apache' });
  const original = read('sites.conf');
  const config = parser.parse(original, { filename: 'sites.conf' });
  console.log('sites.conf satisfies sites.spec. With two slips in it, it would not:');
  try {
    parser.parse(original.replace('Listen 443', 'Listen 44e').replace('SSLEngine', 'SSLEngin'), {
      filename: 'sites.conf',
    });
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    for (const problem of error.problems) console.log(`  ${problem.message}`);
  }

  const view = tie(ConfigTieWrapper<Sites>, { config });
  const host = view.VirtualHost['*:443'];
  console.log(`Ports: ${view.Listen.join(', ')}`);
  console.log(`${host.ServerName} (also ${host.ServerAlias.join(', ')}) is served from ${host.DocumentRoot}`);

  tied(host).get('ServerName').setArgument('new.example.org', 0);
  parser.verify(config);
  console.log(`After setArgument the view shows ${host.ServerName}, and these lines differ:`);
  const before = original.split('\n');
  for (const [index, line] of config.toString().split('\n').entries()) {
    if (line !== before[index]) console.log(`  ${index + 1} - ${before[index]}\n  ${index + 1} + ${line}`);
  }
}

/** The warnings go to standard error, so that the output stays JSON. */
function printAsJson(config: UnnamedSection): void {
  for (const warning of config.warnings) console.warn(`warning: ${warning.message}`);
  console.log(JSON.stringify(tie(ConfigTieWrapper, { config }), null, 2));
}

/** Prints one Apache config file as it is written. */
export function printConfigAsJson(path: string): void {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw new Error(`Cannot read ${path}: ${(error as Error).message}`, { cause: error });
  }
  printAsJson(new ConfigGeneric(undefined, { dialect: 'apache' }).parse(bytes, { filename: path }));
}

/** Prints the whole server that a main file describes, with the variables of an `envvars` file beside it. */
export function printServerAsJson(path: string): void {
  const envFile = join(dirname(path), 'envvars');
  printAsJson(ConfigFiles.load(path, { envFile: existsSync(envFile) ? envFile : undefined }).config);
}
