// Compiled, never run: see types.test.ts.
import { ConfigGeneric, Directive, NamedSection } from '@perltie/config-generic';
import { ConfigTieWrapper, each, tie, tied, toPlain, type ConfigView } from '@perltie/config-tie-wrapper';

const config = new ConfigGeneric(undefined, { dialect: 'apache' }).parse(new Uint8Array(), { filename: 'httpd.conf' });
config.get('VirtualHost', NamedSection)?.get('ServerName', Directive)?.setArgument('a', 0);

const view = tie(ConfigTieWrapper, { config });
tied(view.VirtualHost['*:443']).get('ServerName').setArgument('new.example.org', 0);
toPlain(view).User = 'www';
export const unchecked: string[] = [`${view.VirtualHost['*:443'].ServerName}`, ...view.Listen.map(String)];
for (const [, host] of each(view.VirtualHost)) host.ServerName.setArgument('a', 0);
// @ts-expect-error a view is read-only
view.User = view.Group;

interface Host {
  ServerName: string;
  Options: string[];
  Header?: Directive[];
  Directory?: Record<string, { Require: Directive }>;
}
interface Shape {
  VirtualHost: Record<string, Host>;
  Twins: Record<string, Host[]>;
}

const typed: ConfigView<Shape> = tie(ConfigTieWrapper<Shape>, { config });
const host = typed.VirtualHost['*:443'];
tied(host).get('ServerName').setArgument('new.example.org', 0);
tied(host).get('Header')?.setArgument([]);
tied(host).setArgument('*:8443');
tied(host.Options).setArgument('None', 0);
tied(typed).addElement(new Directive('User', 'www'));
export const values: (string | undefined)[] = [
  host.ServerName.getArgument(0),
  host.Options[0].toLowerCase(),
  host.Directory?.['/'].Require.getArgument(1),
  ...typed.Twins.a.map((twin) => `${twin.ServerName}`),
  ...Object.values(typed.VirtualHost).map((other) => tied(other).getArgument()),
];

const plain = toPlain(typed).VirtualHost.a;
plain.ServerName = plain.ServerName.toUpperCase();
plain.Options.push('Indexes');

// @ts-expect-error the shape has no such name
export const misspelt = host.ServerNam;
// @ts-expect-error a directive with one argument is read as a Directive
export const text: string = host.ServerName;
// @ts-expect-error an optional name may be absent
tied(host).get('Header').setArgument([]);
// @ts-expect-error arrays are read-only too
host.Options.push('Indexes');
// @ts-expect-error config is mandatory
tie(ConfigTieWrapper, {});
