// What a virtual host is called, and which ones `--host` means.
import { Directive, NamedSection, type ConfigFiles } from '@perltie/config-files';
import type { Report } from '../shell/report.js';
import { ownLines } from './lines.js';

export const allHosts = (site: ConfigFiles): NamedSection[] => site.config.findAll('VirtualHost', NamedSection);

/** The arguments of all the host's own lines of a name. */
export const valuesOf = (host: NamedSection, name: string): string[] =>
  ownLines(host, name).flatMap((line) => (line instanceof Directive ? line.getArgument() : []));

/** Takes `[scheme://]name[:port]` apart. The name may be an IPv6 address in brackets. */
function splitAddress(address: string): { name: string; port: string | undefined } {
  const [, name, port] = /^(?:\w+:\/\/)?(.*?)(?::(\d+|\*))?$/s.exec(address)!;
  return { name, port };
}

/** Its `ServerName`, without a scheme or port. */
export function nameOf(host: NamedSection): string | undefined {
  const last = ownLines(host, 'ServerName').at(-1);
  return last instanceof Directive ? splitAddress(last.getArgument(0) ?? '').name : undefined;
}

const portsOf = (host: NamedSection): string[] => host.getArguments().map((each) => splitAddress(each).port ?? '*');

/** What `--host` would take for it. */
export function labelOf(host: NamedSection): string {
  const name = nameOf(host);
  const [port] = portsOf(host);
  return name ? (port === '*' ? name : `${name}:${port}`) : host.getArguments()[0];
}

/** In an alias, `*` stands for any text and `?` for one character. */
function matchesWildcard(alias: string, name: string): boolean {
  const pattern = alias
    .replace(/[^\w*?]/g, '\\$&')
    .replaceAll('?', '.')
    .replace(/\*+/g, '.*');
  return new RegExp(`^${pattern}$`, 'i').test(name);
}

/** The hosts that answer to a name, an alias or an address. There is at least one. */
export function findHosts(report: Report, site: ConfigFiles, wanted: string): NamedSection[] {
  const { name, port } = splitAddress(wanted.toLowerCase());
  const hosts = allHosts(site).filter((host) => !port || portsOf(host).some((each) => each === port || each === '*'));
  const named = hosts.filter((host) => {
    const addresses = host.getArguments().map((address) => splitAddress(address).name);
    return [nameOf(host), ...valuesOf(host, 'ServerAlias'), ...addresses].some((each) => each?.toLowerCase() === name);
  });
  if (named.length > 0) return named;

  const matching = hosts.filter((host) => valuesOf(host, 'ServerAlias').some((alias) => matchesWildcard(alias, name)));
  if (matching.length === 0) throw new Error(`no virtual host is called ${wanted}; "hosts" lists them`);
  report.note([`warning: ${wanted} matches only a wildcard alias, of ${matching.map(labelOf).join(' and ')}`]);
  return matching;
}
