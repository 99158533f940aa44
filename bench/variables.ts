import { spawnSync } from 'node:child_process';
import { printTable } from './isolate.js';
import { KEYS, SIZE, operations } from './operations.js';
import { subjects } from './subjects.js';
import { cost, figure, medianOfPasses, yardstickNanoseconds } from './timing.js';

/** The engine stores these two differently, and which is faster behind a Proxy depends on the operation. */
const forms: ((pairs: [string, number][]) => Record<string, number>)[] = [
  Object.fromEntries,
  (pairs) => {
    const hash: Record<string, number> = {};
    for (const [key, value] of pairs) hash[key] = value;
    return hash;
  },
];

/** The cost of each operation on one subject, whose hash has the given form. */
export function measure(subject: string, form: number): number[] {
  return operations.map(({ run, count, keys = SIZE }) => {
    const hash = forms[form](KEYS.slice(0, keys).map((key, i) => [key, i]));
    const pairs = subjects[subject](hash, [...Array(SIZE).keys()]);
    let turn = 0;
    return cost(() => run(...pairs[turn++ % pairs.length])) / count;
  });
}

/** Each peer gets its faster form for each operation. Ours copy the hash, so they get one try only. */
function measureAll(): Map<string, number[]> {
  const names = Object.keys(subjects);
  const times = medianOfPasses(import.meta.url, names, 0);
  for (const [name, other] of medianOfPasses(
    import.meta.url,
    names.filter((peer) => !peer.startsWith('perltie')),
    1,
  )) {
    times.set(
      name,
      times.get(name)!.map((time, i) => (operations[i].keys ? Math.min(time, other[i]) : time)),
    );
  }
  return times;
}

/** Nanoseconds for the same on Tie::StdHash and Tie::StdArray, where Perl is installed. */
function measurePerl(): number[] | undefined {
  const program = `use Tie::Hash; use Tie::Array; use List::Util; use Time::HiRes 'time';
    tie %h, 'Tie::StdHash'; tie @a, 'Tie::StdArray'; @all = qw(${KEYS.join(' ')}); @a = 0 .. ${SIZE - 1};
    sub measure {
      my ($keys, $work) = @_;
      %h = map { $_ => 1 } @keys = @all[0 .. $keys - 1];
      my @times = map { my $start = time; $work->() for 1 .. 20; (time - $start) * 1e9 / 20 } 1 .. 9;
      print +(sort { $a <=> $b } @times)[4], ' ';
    }
    ${operations.map(({ perl, keys = SIZE }) => `measure(${keys}, sub { ${perl}; () });`).join('\n')}`;
  const { stdout, status } = spawnSync('perl', ['-e', program], { encoding: 'utf8' });
  return status === 0 ? operations.map(({ count }, i) => Number(stdout.split(' ')[i]) / count) : undefined;
}

export default function compareVariables(): void {
  const times = measureAll();
  const perl = measurePerl();
  const unit = yardstickNanoseconds();
  if (perl)
    times.set(
      "Perl's tie",
      perl.map((time) => time / unit),
    );
  const [[, bare], ...others] = times;
  printTable(
    'Hashes and arrays: time relative to a bare Proxy',
    ['operation', 'bare Proxy, ns', 'target', ...others.map(([name]) => name)],
    operations.map(({ name, target }, i) => [
      name,
      figure(bare[i] * unit),
      target,
      ...others.map(([, measured], column) => {
        const ratio = measured[i] / bare[i];
        return figure(ratio) + (column < 2 && ratio > target ? ' (miss)' : '');
      }),
    ]),
  );
}
