import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TieFile, tie, untie } from '@perltie/tie-file';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findProgram, runPerl } from '../../../test/support/programs.js';
import { runs } from '../../../test/support/runs.js';
import { scratch } from '../../../test/support/scratch.js';

const PERL = `
  use strict; use JSON::PP; use Tie::File;
  my @all;
  for my $case (@{ decode_json(do { local $/; <STDIN> }) }) {
    tie my @a, 'Tie::File', $case->{path}, recsep => $case->{separator}, autodefer => 0 or die $!;
    my %do = (
      read => sub { $a[$_[0]] },
      size => sub { scalar @a },
      store => sub { $a[$_[0]] = $_[1]; undef },
      extend => sub { $a[$_[0] % @a] .= $_[1] if @a; undef },
      resize => sub { $#a = $_[0] - 1; undef },
      push => sub { push @a, @_; scalar @a },
      unshift => sub { unshift @a, @_; scalar @a },
      pop => sub { pop @a },
      shift => sub { shift @a },
      splice => sub { my ($at, $count, @new) = @_; $at %= @a + 1; [splice @a, $at, $count % (@a - $at + 1), @new] },
    );
    push @all, [map { my ($name, @args) = @$_; scalar $do{$name}->(@args) } @{ $case->{steps} }];
    untie @a;
  }
  print encode_json(\\@all);`;

const actions = {
  read: (a, i) => a[i],
  size: (a) => a.length,
  store: (a, i, value) => void (a[i] = value),
  extend: (a, i, value) => void (a.length && (a[i % a.length] += value)),
  resize: (a, size) => void (a.length = size),
  push: (a, ...values) => a.push(...values),
  unshift: (a, ...values) => a.unshift(...values),
  pop: (a) => a.pop(),
  shift: (a) => a.shift(),
  splice: (a, at, count, ...values) => a.splice((at %= a.length + 1), count % (a.length - at + 1), ...values),
};

const line = fc.constantFrom('', 'a', 'two words', ' ', 'w'.repeat(5000));
const step = (name, ...args) => fc.tuple(fc.constant(name), ...args);
const cases = fc.record({
  separator: fc.constantFrom('\n', '\r\n', '%%'),
  contents: fc.array(line),
  steps: fc.array(
    fc.oneof(
      ...['size', 'pop', 'shift'].map((name) => step(name)),
      ...['read', 'resize'].map((name) => step(name, fc.nat(12))),
      ...['store', 'extend'].map((name) => step(name, fc.nat(12), line)),
      ...['push', 'unshift'].flatMap((name) => [step(name, line), step(name, line, line)]),
      ...[[], [line], [line, line, line]].map((values) => step('splice', fc.nat(12), fc.nat(4), ...values)),
    ),
  ),
});

test.runIf(findProgram('perl'))("random changes give the same results and the same file as Perl's Tie::File", () => {
  const folder = scratch();
  const samples = fc.sample(cases, runs(200)).map((sample, number) => ({ ...sample, path: join(folder, `${number}`) }));
  for (const { path, contents, separator } of samples) {
    for (const copy of [path, `${path}.ours`]) writeFileSync(copy, contents.map((text) => text + separator).join(''));
  }
  const answers = JSON.parse(runPerl(PERL, JSON.stringify(samples)));
  samples.forEach(({ path, separator, steps }, number) => {
    const lines = tie(TieFile, `${path}.ours`, { separator });
    const results = steps.map(([name, ...args]) => actions[name](lines, ...args) ?? null);
    untie(lines);
    expect([steps, results, readFileSync(`${path}.ours`, 'utf8')]).toEqual([
      steps,
      answers[number],
      readFileSync(path, 'utf8'),
    ]);
  });
});
