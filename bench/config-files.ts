import { mkdirSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ConfigFiles } from '@perltie/config-files';
import { ConfigGeneric } from '@perltie/config-generic';
import { isolate, printTable } from './isolate.js';
import { inScratchFolder } from './scratch.js';
import { median } from './timing.js';

export const FILES = 1000;
const ROUNDS = 60;

const virtualHost = (n: number): string => `# Customer ${n}
<VirtualHost *:443>
    ServerName shop${n}.example.org
    DocumentRoot /srv/shop${n}
    SSLEngine on
    SSLCertificateFile /etc/ssl/shop${n}.pem
    ErrorLog /var/log/apache2/shop${n}-error.log
    CustomLog /var/log/apache2/shop${n}-access.log combined
    Header set Strict-Transport-Security "max-age=31536000"
    <Location /admin>
        Require ip 192.0.2.0/24
    </Location>
</VirtualHost>
`;

interface Layout {
  text(n: number): string;
  /** Whether the included files are links, as in Debian's sites-enabled. */
  linked?: boolean;
}

const LAYOUTS: Record<string, Layout> = {
  'a virtual host in each': { text: virtualHost },
  'the same, behind links, with two variables each': {
    text: (n) => virtualHost(n).replaceAll('/var/log/apache2', '${LOGS}'),
    linked: true,
  },
  'one line in each': { text: (n) => `Listen ${8000 + n}\n` },
};

export function writeServer(folder: string, { text, linked }: Layout = { text: virtualHost }): void {
  writeFileSync(join(folder, 'main.conf'), 'Define LOGS /var/log/apache2\nInclude enabled/*.conf\n');
  for (const name of ['available', 'enabled']) mkdirSync(join(folder, name));
  for (let n = 0; n < FILES; n++) {
    writeFileSync(join(folder, linked ? 'available' : 'enabled', `${n}.conf`), text(n));
    if (linked) symlinkSync(`../available/${n}.conf`, join(folder, 'enabled', `${n}.conf`));
  }
}

/** The median milliseconds of loading, of reading and parsing, and of parsing alone. They take turns. */
export function timeLoading(folder: string): number[] {
  const parser = new ConfigGeneric(undefined, { dialect: 'apache' });
  // The parser is given its best case: it does not have to find the files.
  const paths = readdirSync(join(folder, 'enabled')).map((name) => join(folder, 'enabled', name));
  const contents = paths.map((path) => readFileSync(path));
  const subjects = [
    () => ConfigFiles.load(join(folder, 'main.conf')),
    () => paths.map((filename) => parser.parse(readFileSync(filename), { filename })),
    () => contents.map((bytes) => parser.parse(bytes)),
  ];
  const rounds = Array.from({ length: ROUNDS }, () =>
    subjects.map((run) => {
      const start = performance.now();
      run();
      return performance.now() - start;
    }),
  );
  return subjects.map((_, index) => median(rounds.slice(ROUNDS / 3).map((round) => round[index])));
}

export default function benchmarkConfigFiles(): void {
  const rows: string[][] = [];
  for (const [name, layout] of Object.entries(LAYOUTS)) {
    inScratchFolder((folder) => {
      writeServer(folder, layout);
      const [load, ...peers] = isolate<number[]>(import.meta.url, 'timeLoading', folder);
      rows.push([name, load.toFixed(1), ...peers.map((time) => (load / time).toFixed(2))]);
    });
  }
  printTable(
    `Loading ${FILES.toLocaleString('en')} included files`,
    ['files', 'ms', 'time relative to reading and parsing them', 'relative to parsing them from memory'],
    rows,
  );
}
