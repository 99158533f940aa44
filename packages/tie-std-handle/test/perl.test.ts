import { openSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { TieHandle, TieStdHandle, tie, untie } from '@perltie/tie-std-handle';
import { tracing } from '../../../test/support/minimal-classes.js';
import { findProgram, runPerl } from '../../../test/support/programs.js';
import { runs } from '../../../test/support/runs.js';
import { temporary } from './folder.js';

const FLAGS = { '<': 'r', '>': 'w', '>>': 'a', '+<': 'r+', '+>': 'w+', '+>>': 'a+' };
const text = (maxLength) => fc.string({ unit: fc.constantFrom(...'ab\n\n\r\0\xe9'), maxLength, size: 'max' });
const step = fc.oneof(
  fc.constantFrom(['readline'], ['readline'], ['getc'], ['tell'], ['eof']),
  fc.constantFrom(['readline'], ['tell']),
  fc.tuple(fc.constant('print'), text(6).filter(Boolean)),
  fc.tuple(fc.constant('read'), fc.constantFrom(1, 2, 5, 9000)),
  fc.tuple(fc.constant('seek'), fc.oneof(fc.integer({ min: -9, max: 20 }), fc.constantFrom(8190, -8190)), fc.nat(2)),
  fc.tuple(fc.constant('separator'), fc.constantFrom('\n', '', 'ab', '\r\n', '\n\n', 'a')),
);
const scenario = fc.record({
  mode: fc.constantFrom(...Object.keys(FLAGS), '+<', '+<'),
  contents: fc.tuple(text(30), fc.constantFrom(1, 1, 1, 700)).map(([part, times]) => part.repeat(times)),
  steps: fc.array(step, { maxLength: 25, size: 'max' }),
});

// A failure is null on both sides. Perl is told to seek between reads and writes, as its manual demands.
const PERL_STEPS = `
  use JSON::PP;
  my $json = JSON::PP->new->ascii;
  my @all;
  for my $case (@{ $json->decode(do { local $/; <STDIN> }) }) {
    open my $fh, "$case->{mode}:raw", $case->{path} or die $!;
    local $/ = "\\n";
    my @results;
    for (@{ $case->{steps} }) {
      my ($name, $x, $y) = @$_;
      my $result;
      if ($name eq 'readline') { $result = readline $fh }
      elsif ($name eq 'getc') { $result = getc $fh }
      elsif ($name eq 'tell') { $result = tell $fh }
      elsif ($name eq 'eof') { $result = eof $fh ? \\1 : \\0 }
      elsif ($name eq 'read') { defined read $fh, $result, $x or undef $result }
      elsif ($name eq 'separator') { $result = $/ = $x }
      else {
        seek $fh, 0, 1;
        $result = \\1 if $name eq 'seek' ? seek $fh, $x, $y : print $fh $x;
        seek $fh, 0, 1;
      }
      push @results, $result;
      $fh->clearerr;
    }
    push @all, \\@results;
    close $fh;
  }
  print $json->encode(\\@all);`;

function perform(file, [name, ...args]) {
  if (name === 'separator') return (file.inputSeparator = args[0]);
  try {
    const result = file[name](...args);
    return name === 'read' ? Buffer.from(result).toString('latin1') : (result ?? null);
  } catch (error) {
    if (error.code !== (name === 'seek' ? 'EINVAL' : 'EBADF')) throw error;
    return null;
  }
}

class OwnRead extends TieStdHandle {
  READ(bytes, length, offset) {
    return super.READ(bytes, Math.min(length, 1000), offset);
  }
}

describe.skipIf(!findProgram('perl'))('compared with Perl', () => {
  it.each([
    ['a path', (mode, path) => tie(TieStdHandle, mode, path)],
    ['a descriptor', (mode, path) => tie(TieStdHandle, mode, openSync(path, FLAGS[mode]))],
    ['a subclass that overrides READ', (mode, path) => tie(OwnRead, mode, path)],
  ])('random calls on %s give the same results and the same file', (_, open) => {
    const cases = fc.sample(scenario, runs(500)).map(({ contents, ...rest }) => {
      const bytes = Buffer.from(contents, 'latin1');
      return { ...rest, path: temporary(bytes), copy: temporary(bytes) };
    });
    const expected = JSON.parse(runPerl(PERL_STEPS, JSON.stringify(cases).replaceAll('\xe9', '\\u00e9')));
    cases.forEach(({ mode, steps, path, copy }, index) => {
      const file = open(mode, copy);
      file.binmode();
      const results = steps.map((call) => perform(file, call));
      untie(file);
      expect(results, JSON.stringify({ mode, steps })).toEqual(expected[index]);
      expect(readFileSync(copy, 'latin1')).toBe(readFileSync(path, 'latin1'));
    });
  });

  /** The names of the hooks that a subclass sees, in Perl and here. */
  function traces(perlBase, Base, hooks, perlCalls, calls) {
    const perl = runPerl(`
      package Traced; require ${perlBase}; our @ISA = '${perlBase}';
      sub TIEHANDLE { $_[0]->isa('Tie::StdHandle') ? shift->SUPER::TIEHANDLE(@_) : bless {} }
      for my $name (qw(${hooks})) {
        my $inherited = ${perlBase}->can($name);
        *$name = sub { printf STDOUT '%s ', $name; $inherited ? &$inherited : 1 };
      }
      package main; ${perlCalls}`);
    const log = [];
    calls(tracing(Base, hooks.split(' '), log));
    return [log.map((call) => call.split('(')[0]), perl.trim().split(' ')];
  }

  it('a subclass of TieStdHandle sees the same hooks in the same order', () => {
    const [ours, perl] = traces(
      'Tie::StdHandle',
      TieStdHandle,
      'OPEN CLOSE PRINT PRINTF WRITE READLINE GETC EOF SEEK TELL FILENO BINMODE UNTIE',
      `tie *F, 'Traced', '+>', '${temporary()}'; binmode F; print F "a\\n"; CORE::say F 'b'; printf F '%d', 1;
       syswrite F, 'c'; seek F, 0, 0; $_ = <F>; getc F; tell F; eof F; print F 'd'; fileno F;
       open F, '<', '/dev/null'; close F; untie *F`,
      (Traced) => {
        const file = tie(Traced, '+>', temporary());
        const calls = [['binmode'], ['print', 'a\n'], ['say', 'b'], ['printf', '%d', 1], ['write', 'c'], ['seek', 0]];
        calls.push(['readline'], ['getc'], ['tell'], ['eof'], ['print', 'd'], ['fileno'], ['open', '<', '/dev/null']);
        for (const [name, ...args] of [...calls, ['close']]) file[name](...args);
        untie(file);
      },
    );
    expect(ours).toEqual(perl);
  });

  it('a subclass of TieHandle ends its life in the same way, without CLOSE', () => {
    const life = (Traced) => untie(tie(Traced));
    const [ours, perl] = traces('Tie::Handle', TieHandle, 'CLOSE UNTIE DESTROY', `tie *F, 'Traced'; untie *F`, life);
    expect(ours).toEqual(perl);
  });
});
