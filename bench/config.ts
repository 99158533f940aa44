import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { ConfigGeneric, Section, type AnyElement } from '@perltie/config-generic';
import { readAs } from '@perltie/config-schema';
import { ConfigTieWrapper, tie, toPlain } from '@perltie/config-tie-wrapper';
import { z } from 'zod';
import { heapUsed, isolate, printTable } from './isolate.js';
import { inScratchFolder } from './scratch.js';
import { median } from './timing.js';

const parser = new ConfigGeneric(undefined, { dialect: 'apache' });

const virtualHost = (n: number): string => `# Site ${n}
<VirtualHost 192.0.2.${n % 250}:${8000 + n}>
    ServerName site${n}.example.org
    ServerAlias www.site${n}.example.org static.site${n}.example.org
    DocumentRoot "/srv/www/site${n}/public"
    ErrorLog /var/log/apache2/site${n}-error.log
    CustomLog /var/log/apache2/site${n}-access.log combined

    <Directory "/srv/www/site${n}/public">
        Options -Indexes +FollowSymLinks
        AllowOverride None
        Require all granted
    </Directory>
    RewriteEngine On
    RewriteRule ^/old/(.*)$ /new/$1 [L,R=301]
</VirtualHost>

`;

const repeat = (count: number, piece: (n: number) => string): string =>
  Array.from({ length: count }, (_, n) => piece(n)).join('');

/** The parser splits most lines only when asked, so this shows what is left to pay. */
function countArguments(element: AnyElement): number {
  if (!(element instanceof Section)) return element.getArgument().length;
  return element.getContent().reduce((sum, inner) => sum + countArguments(inner), 0);
}

type Reader = (path: string) => unknown;

const require = createRequire(import.meta.url);

/** apacheconf's best case: its parser is a writable stream, so it can be handed the lines without its slow pipeline. */
function feedApacheconf(): Reader {
  const apacheconf: (
    path: string,
    options: object,
    done: undefined,
  ) => { write(line: string): void } = require('apacheconf');
  return (path) => {
    const reader = apacheconf(devNull, {}, undefined);
    for (const line of readFileSync(path, 'utf8').split('\n')) reader.write(line);
    return reader;
  };
}

// Every subject starts from the path. The first is the one that the others are compared with.
const READERS: Record<string, () => Reader> = {
  'apacheconf, fed the lines directly': feedApacheconf,
  'apacheconf, as its README uses it': () => promisify<string, unknown>(require('apacheconf')),
  'config-generic': () => (path) => parser.parse(readFileSync(path)),
  'config-generic, then getting every argument': () => (path) => countArguments(parser.parse(readFileSync(path))),
  'splitting into words only': () => (path) => readFileSync(path, 'utf8').split(/\s+/),
};

/** Milliseconds for the first read of a file, and the median once the code is warm. */
export async function timeReader(name: string, path: string): Promise<[number, number]> {
  const read = READERS[name]();
  const times: number[] = [];
  for (let run = 0; run < 60; run++) {
    const start = performance.now();
    await read(path);
    times.push(performance.now() - start);
    // Lets what a reader left pending finish, so that its result can be collected.
    await setTimeout(1);
  }
  return [times[0], median(times.slice(20))];
}

const PERL_READER = `use Config::General; use Time::HiRes 'time';
  for (1 .. 5) {
    my $start = time;
    Config::General->new(-ConfigFile => $ARGV[0], -ApacheCompatible => 1);
    print time - $start, ' ';
  }`;

function timePerl(path: string): [number, number] {
  const seconds = execFileSync('perl', ['-e', PERL_READER, path], { encoding: 'utf8' }).trim().split(' ');
  const times = seconds.map((value) => 1000 * Number(value));
  return [times[0], median(times)];
}

function compareReaders(path: string): void {
  const text = repeat(1000, virtualHost);
  writeFileSync(path, text);
  const subjects = Object.keys(READERS).map((name) => ({
    name,
    run: () => isolate<[number, number]>(import.meta.url, 'timeReader', name, path),
  }));
  if (spawnSync('perl', ['-MConfig::General', '-e', '']).status === 0) {
    subjects.push({ name: "Perl's Config::General", run: () => timePerl(path) });
  }
  // Rounds alternate between the subjects, and the best counts, so that a busy moment hits no one alone.
  const rounds = [1, 2, 3].map(() => subjects.map(({ run }) => run()));
  const best = (subject: number, column: number): number => Math.min(...rounds.map((round) => round[subject][column]));
  printTable(
    `Reading a ${(text.length / 1e6).toFixed(1)} MB virtual-host file`,
    ['reader', 'MB/s', 'speed relative to the first', 'the same, for the first read in a process'],
    subjects.map(({ name }, index) => [
      name,
      (text.length / 1000 / best(index, 1)).toFixed(1),
      (best(0, 1) / best(index, 1)).toFixed(2),
      (best(0, 0) / best(index, 0)).toFixed(2),
    ]),
  );
}

const Host = z.object({
  ServerName: z.string(),
  ServerAlias: z.array(z.string()),
  DocumentRoot: z.string(),
  ErrorLog: z.string(),
  CustomLog: z.tuple([z.string(), z.string()]),
  Directory: z.record(
    z.string(),
    z.object({ Options: z.array(z.string()), AllowOverride: z.string(), Require: z.array(z.string()) }),
  ),
  RewriteEngine: z.boolean(),
  RewriteRule: z.array(z.array(z.string())),
});
const Server = z.object({ VirtualHost: z.record(z.string(), Host) });

interface Conversion {
  text(): string;
  convert(config: Section): unknown;
  target?: number;
}

const hosts = (): string => repeat(1000, virtualHost);
const copy = (config: Section): unknown => toPlain(tie(ConfigTieWrapper, { config }));

const CONVERSIONS: Record<string, Conversion> = {
  'toPlain, virtual hosts': { text: hosts, convert: copy, target: 2 },
  'toPlain, only view.VirtualHost': {
    text: hosts,
    convert: (config) => toPlain(tie(ConfigTieWrapper<{ VirtualHost: object }>, { config }).VirtualHost),
    target: 2,
  },
  // In these two the parse does little more than find the lines, and leaves all splitting to the copy.
  'toPlain, one directive 20,000 times': {
    text: () => repeat(20_000, (n) => `Redirect 301 /old/${n} /new/${n}\n`),
    convert: copy,
    target: 2,
  },
  'toPlain, 20,000 different names': { text: () => repeat(20_000, (n) => `Name${n} ${n}\n`), convert: copy, target: 2 },
  'readAs with Zod, virtual hosts': { text: hosts, convert: (config) => readAs(config, Server) },
};

/** The time of a conversion over that of the parse. Each gets a fresh tree, and so pays for splitting its arguments. */
export function measureConversion(name: string): number {
  const bytes = Buffer.from(CONVERSIONS[name].text());
  const runs = Array.from({ length: 100 }, () => {
    const start = performance.now();
    const config = parser.parse(bytes);
    const parsed = performance.now();
    CONVERSIONS[name].convert(config);
    return (performance.now() - parsed) / (parsed - start);
  });
  return median(runs.slice(20));
}

function showConversions(): void {
  printTable(
    'Turning a parsed apache file into plain data',
    ['conversion', 'time relative to the parse', 'target'],
    Object.entries(CONVERSIONS).map(([name, { target }]) => {
      const ratio = median([1, 2, 3].map(() => isolate<number>(import.meta.url, 'measureConversion', name)));
      return [name, ratio.toFixed(1), target ? `at most ${target}${ratio > target ? ': missed' : ''}` : ''];
    }),
  );
}

interface Workload {
  /** The larger of the two sizes that are compared. */
  size: number;
  text(size: number): string;
  use?(config: Section): unknown;
}

const siblings = (size: number): string => repeat(size, (n) => `<Site s${n}>\n  Port ${n}\n  Alias a b\n</Site>\n`);

const WORKLOADS: Record<string, Workload> = {
  'virtual hosts (up to 62 MB)': { size: 120_000, text: (size) => repeat(size, virtualHost) },
  'arguments on one line': { size: 2_000_000, text: (size) => `Allow${repeat(size, (n) => ` "h${n}"`)}\n` },
  'continued lines': { size: 1_000_000, text: (size) => `Allow${repeat(size, (n) => ` h${n} \\\n`)} end\n` },
  'sibling sections': { size: 100_000, text: siblings },
  'sibling sections, written back': { size: 100_000, text: siblings, use: (config) => config.toString() },
  'sibling sections, whole view walked': {
    size: 100_000,
    text: siblings,
    use(config) {
      const view = tie(ConfigTieWrapper, { config });
      return [view, JSON.stringify(view)];
    },
  },
};

/** Node keeps a long decoded text outside the heap. */
function memoryUsed(): number {
  // The first collection only schedules the release of what is outside.
  heapUsed();
  return heapUsed() + process.memoryUsage().external;
}

/** Milliseconds taken and bytes of memory kept, for the better of two runs. */
export function measureWorkload(name: string, size: number): [number, number] {
  const { text, use } = WORKLOADS[name];
  const bytes = Buffer.from(text(size));
  const runs = [1, 2].map(() => {
    const before = memoryUsed();
    const start = performance.now();
    const config = parser.parse(bytes);
    const kept = [config, use?.(config)];
    const time = performance.now() - start;
    return { time, memory: memoryUsed() - before, kept: kept.length };
  });
  return [Math.min(...runs.map((run) => run.time)), Math.max(...runs.map((run) => run.memory))];
}

function showGrowth(): void {
  printTable(
    'Growth of the config parser with 4 times the input (4 is linear, 16 quadratic)',
    ['input', 'count', 'ms', 'memory, MB', 'growth of time', 'growth of memory'],
    Object.entries(WORKLOADS).map(([name, { size }]) => {
      const measure = (count: number): number[] => isolate(import.meta.url, 'measureWorkload', name, count);
      const [small, large] = [measure(size / 4), measure(size)];
      const growth = large.map((value, index) => (value / small[index]).toFixed(1));
      return [name, size.toLocaleString('en'), large[0].toFixed(0), (large[1] / 1e6).toFixed(0), ...growth];
    }),
  );
}

export default async function benchmarkConfig(): Promise<void> {
  inScratchFolder((folder) => compareReaders(join(folder, 'hosts.conf')));
  showConversions();
  showGrowth();
}
