import { readFileSync } from 'node:fs';
import { ConfigError, ConfigGeneric, type Directive } from '@perltie/config-generic';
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

  tied(host).getLast('ServerName').setArgument('new.example.org', 0);
  parser.verify(config);
  console.log(`After setArgument the view shows ${host.ServerName}, and these lines differ:`);
  const before = original.split('\n');
  for (const [index, line] of config.toString().split('\n').entries()) {
    if (line !== before[index]) console.log(`  ${index + 1} - ${before[index]}\n  ${index + 1} + ${line}`);
  }
}
