// Runs the same operations on a tracing class here and in real Perl, and compares the hooks called.
import * as arrays from '@perltie/tie-std-array';
import { TieStdHash, assign, clear, each, remove, retain, scalar, tie, untie } from '@perltie/tie-std-hash';
import { TieStdScalar } from '@perltie/tie-std-scalar';
import { describe, expect, test } from 'vitest';
import { MinimalArray, MinimalHash, tracing } from './support/minimal-classes.js';
import { findProgram, runPerl } from './support/programs.js';

const HASH = 'FETCH STORE EXISTS DELETE CLEAR FIRSTKEY NEXTKEY'.split(' ');
const ARRAY = 'FETCH STORE FETCHSIZE STORESIZE CLEAR EXTEND PUSH POP SHIFT UNSHIFT SPLICE'.split(' ');

// Perl's own Std classes lend their basic hooks to the minimal ones.
const PERL_CLASSES = `
  use Tie::Hash; use Tie::Array; use Tie::Scalar;
  @MinimalHash::ISA = 'Tie::Hash'; @MinimalArray::ISA = 'Tie::Array';
  *{"MinimalHash::$_"} = \\&{"Tie::StdHash::$_"} for qw(TIEHASH FETCH STORE EXISTS DELETE FIRSTKEY NEXTKEY);
  *{"MinimalArray::$_"} = \\&{"Tie::StdArray::$_"} for qw(TIEARRAY FETCH STORE FETCHSIZE STORESIZE);`;

/** Each case is Perl, TypeScript, and for a deliberate difference what we call instead. */
function compare({ perlClass, Class, sigil, hooks, fill, cases }) {
  const inPerl = (code) =>
    runPerl(`${PERL_CLASSES}
      @Tracing::ISA = '${perlClass}';
      for my $hook (qw(${hooks.join(' ')})) {
        my $next = ${perlClass}->can($hook) || sub {};
        *{"Tracing::$hook"} = sub { push @log, "$hook(" . join(',', @_[1 .. $#_]) . ')'; goto &$next };
      }
      tie ${sigil}v, 'Tracing'; ${fill[0]}; @log = (); ${code}; print "@log";`);

  describe(perlClass, () => {
    test.each(cases.map(([perl, run, ours]) => ({ perl, run, ours })))('$perl', ({ perl, run, ours }) => {
      const log = [];
      const variable = tie(tracing(Class, hooks, log));
      fill[1](variable);
      log.length = 0;
      run(variable);
      const theirs = inPerl(perl);
      expect(log.join(' ')).toBe(ours ?? theirs);
      expect(theirs).not.toBe(ours ?? '');
    });
  });
}

// One key, as Perl's order is random.
const oneKey = ['$v{a} = 1', (h) => (h.a = 1)];
const hashCases = [
  ['$x = $v{a}', (h) => h.a],
  ['$x = $v{missing}', (h) => h.missing],
  ['$v{b} = 2', (h) => (h.b = 2)],
  ['$v{a} += 2', (h) => (h.a += 2)],
  ['$x = exists $v{a}', (h) => 'a' in h],
  ['$x = exists $v{b}', (h) => Object.hasOwn(h, 'b')],
  ['delete $v{a}', (h) => delete h.a],
  ['$x = delete $v{a}', (h) => remove(h, 'a')],
  ['%v = ()', clear],
  ['%v = (b => 2, c => 3)', (h) => assign(h, { b: 2, c: 3 })],
  ['while (($k, $x) = each %v) {}', (h) => [...each(h)]],
  ['@x = keys %v', Reflect.ownKeys],
  ['@keys = keys %v', Object.keys, 'FIRSTKEY() NEXTKEY(a) EXISTS(a)'],
  ['@x = values %v', Object.values, 'FIRSTKEY() NEXTKEY(a) EXISTS(a) FETCH(a)'],
  ['$x = scalar %v', scalar],
];

const threeElements = ['@v = qw(a b c)', (a) => a.push('a', 'b', 'c')];
const arrayCases = [
  ['$x = $v[1]', (a) => a[1]],
  ['$x = $v[7]', (a) => a[7]],
  ['$x = $v[-1]', (a) => a.at(-1)],
  ['$v[5] = "x"', (a) => (a[5] = 'x')],
  ['$x = @v', (a) => a.length],
  ['$#v = 0', (a) => (a.length = 1)],
  ['@v = ()', arrays.clear],
  ['@v = qw(x y)', (a) => arrays.assign(a, ['x', 'y'])],
  ['for (@v) { $x = $_ }', (a) => [...a]],
  ['$x = join "-", @v', (a) => a.join('-')],
];

if (!findProgram('perl')) {
  test.skip('hooks agree with Perl (perl is not installed)');
} else {
  compare({
    perlClass: 'Tie::StdHash',
    Class: TieStdHash,
    sigil: '%',
    hooks: [...HASH, 'SCALAR'],
    fill: oneKey,
    cases: hashCases,
  });
  compare({ perlClass: 'MinimalHash', Class: MinimalHash, sigil: '%', hooks: HASH, fill: oneKey, cases: hashCases });
  compare({
    perlClass: 'MinimalArray',
    Class: MinimalArray,
    sigil: '@',
    hooks: ARRAY,
    fill: threeElements,
    cases: [
      ...arrayCases,
      ['$x = push @v, qw(x y)', (a) => a.push('x', 'y')],
      ['$x = pop @v', (a) => a.pop()],
      ['$x = shift @v', (a) => a.shift()],
      ['$x = unshift @v, qw(x y)', (a) => a.unshift('x', 'y')],
      // JavaScript's rules need the size before SPLICE is called.
      ['$x = @v; @x = splice @v, 1, 1', (a) => a.splice(1, 1)],
      ['$x = @v; @x = splice @v, 1, 1, "x"', (a) => a.splice(1, 1, 'x')],
      ['$x = @v; @x = splice @v, 0, 2, "x"', (a) => a.splice(0, 2, 'x')],
      ['$x = @v; @x = splice @v, 1, 1, qw(x y z)', (a) => a.splice(1, 1, 'x', 'y', 'z')],
    ],
  });
  compare({
    perlClass: 'Tie::StdArray',
    Class: arrays.TieStdArray,
    sigil: '@',
    hooks: [...ARRAY, 'EXISTS', 'DELETE'],
    fill: threeElements,
    cases: [
      ...arrayCases,
      ['$x = exists $v[1]', (a) => 1 in a],
      ['delete $v[1]', (a) => delete a[1]],
      ['$x = push @v, "x"', (a) => a.push('x'), 'PUSH(x) STORE(3,x) FETCHSIZE()'],
      ['$x = pop @v', (a) => a.pop(), 'POP() FETCH(2)'],
      ['$x = shift @v', (a) => a.shift(), 'SHIFT() FETCH(0)'],
      ['$x = unshift @v, "x"', (a) => a.unshift('x'), 'UNSHIFT(x) STORE(0,x) FETCHSIZE()'],
      ['@x = splice @v, 1, 1, "x"', (a) => a.splice(1, 1, 'x'), 'FETCHSIZE() SPLICE(1,1,x) FETCH(1) STORE(1,x)'],
    ],
  });
  compare({
    perlClass: 'Tie::StdScalar',
    Class: TieStdScalar,
    sigil: '$',
    hooks: ['FETCH', 'STORE', 'UNTIE', 'DESTROY'],
    fill: ['$v = 1', (s) => (s.value = 1)],
    cases: [
      ['$x = $v', (s) => s.value],
      ['$x = "<$v>"', (s) => `<${s}>`],
      ['$v += 2', (s) => (s.value += 2)],
      ['untie $v', untie],
      [
        '$x = tied $v; untie $v; undef $x',
        (s) => {
          using _inner = retain(s);
          untie(s);
        },
      ],
    ],
  });
}
