import type { AnyElement, ConfigFiles } from '@perltie/config-files';
import { findHosts, labelOf } from '../server/hosts.js';
import { isHost, linesIn, ownLines, surroundingsOf } from '../server/lines.js';
import {
  argumentsOf,
  placeOf,
  formatPlace,
  formatSurroundings,
  formatTag,
  formatValue,
  withPlaces,
} from '../server/places.js';
import { loadAndWarn, type LoadFlags } from '../shell/load-flags.js';
import type { Report } from '../shell/report.js';

function toRecord(site: ConfigFiles, line: AnyElement): object {
  const sections = surroundingsOf(site, line);
  const host = sections.find(isHost);
  return {
    name: line.name,
    value: argumentsOf(line).join(' '),
    arguments: argumentsOf(line),
    host: host ? labelOf(host) : null,
    sections: sections.map(formatTag),
    ...placeOf(site, line),
  };
}

function explainNone(site: ConfigFiles, name: string, host: string | undefined): string {
  if (host === undefined) return `nothing sets ${name}`;
  const inherited = ownLines(site.config, name);
  const message = `${host} does not set ${name}`;
  return inherited.length > 0 ? withPlaces(site, `${message}, but the main server does`, inherited) : message;
}

export function get(
  report: Report,
  file: string,
  name: string,
  flags: LoadFlags & { host?: string; json?: true },
): void {
  const site = loadAndWarn(report, file, flags);
  const lines = linesIn(site, flags.host === undefined ? [site.config] : findHosts(report, site, flags.host), name);
  if (flags.json) {
    report.json(lines.map((line) => toRecord(site, line)));
  } else if (lines.length > 0) {
    const rows = lines.map((line) => [
      formatValue(line),
      formatSurroundings(site, line),
      formatPlace(placeOf(site, line)),
    ]);
    report.table(['VALUE', 'IN', 'FILE:LINE'], rows);
  }
  if (lines.length > 0) return;
  report.status = 1;
  report.note([explainNone(site, name, flags.host)]);
}
