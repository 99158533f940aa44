import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sprintf } from '@perltie/tie-handle';
import { findProgram, runPerl } from '../../../test/support/programs.js';
import { runs } from '../../../test/support/runs.js';

// Doubles travel as their bits, so that Perl gets the very same number.
function forPerl(value) {
  if (typeof value === 'string') return ['s', value];
  if (value === undefined) return ['u'];
  if (typeof value === 'bigint' || (Number.isSafeInteger(value) && !Object.is(value, -0))) return ['i', String(value)];
  const bytes = Buffer.alloc(8);
  bytes.writeDoubleBE(value);
  return ['d', bytes.toString('hex')];
}

function disagreements(cases) {
  const program = `
    use JSON::PP;
    my $json = JSON::PP->new->utf8;
    my @results = map {
      my ($format, @args) = @$_;
      sprintf $format, map {
        my ($type, $value) = @$_;
        $type eq 'i' ? 0 + $value : $type eq 'd' ? unpack('d>', pack 'H*', $value) : $value;
      } @args;
    } @{ $json->decode(do { local $/; <STDIN> }) };
    print $json->encode(\\@results);`;
  const input = JSON.stringify(cases.map(([format, ...args]) => [format, ...args.map(forPerl)]));
  const expected = JSON.parse(runPerl(program, input));
  return cases
    .map((args, index) => ({ args, ours: sprintf(...args), perl: expected[index] }))
    .filter(({ ours, perl }) => ours !== perl)
    .slice(0, 15);
}

const directive = (letters, sizes = ['']) =>
  fc
    .tuple(
      fc.string({ unit: fc.constantFrom(...'-+ 0#'), maxLength: 3 }),
      fc.constantFrom('', '', '1', '6', '12', '30'),
      fc.constantFrom('', '', '.', '.0', '.1', '.2', '.5', '.17', '.40'),
      fc.constantFrom(...sizes),
      fc.constantFrom(...letters),
    )
    .map((parts) => `<%${parts.join('')}>`);
const numbers = fc.oneof(
  fc.integer({ min: -300, max: 300 }),
  fc.maxSafeInteger(),
  fc.double(),
  fc.tuple(fc.integer({ min: -99999, max: 99999 }), fc.constantFrom(2, 8, 10, 64, 1000, 1e7)).map(([a, b]) => a / b),
  fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
  fc.constantFrom(0, -0, NaN, Infinity, -Infinity, undefined),
  fc.constantFrom(2 ** 63, 2 ** 64, -(2 ** 63), 1e15, 1e21, 999999.5, 0.0001),
  fc.constantFrom('', 'abc', ' 12abc', '0x1f', '-3.7e2x', '.5', '+7', '1_000', 'inf', '-Infinity', 'nan', '1e', '-'),
  fc.constantFrom('9007199254740993', '18446744073709551615', '-9223372036854775808', '99999999999999999999'),
);
const sample = (...parts) => fc.sample(fc.tuple(...parts), runs(4000));

describe.skipIf(!findProgram('perl'))('sprintf agrees with Perl', () => {
  it('on integers', () => {
    const sizes = ['', '', '', 'h', 'hh', 'l', 'll', 'q', 'L', 'V', 'z', 't', 'j'];
    expect(disagreements(sample(directive('diuoxXbBDUO', sizes), numbers))).toEqual([]);
  });

  it('on floating point, ties included', () => {
    const cases = sample(directive('eEfFgG', ['', '', '', 'l', 'L', 'q', 'V', 'h']), numbers);
    // Where %#g rounds up into the exponent form, glibc, and so Perl, drops the zeros that # should keep.
    const carries = ([format, value]) => /#.*g/i.test(format) && /1\.0+e\+/i.test(sprintf(format, value));
    expect(disagreements(cases.filter((args) => !carries(args)))).toEqual([]);
  });

  it('on strings and characters', () => {
    const texts = fc.oneof(
      fc.string({ unit: fc.constantFrom(...'ab é€😀') }),
      numbers.filter((n) => !Object.is(n, -0)),
    );
    const codes = fc.constantFrom(0, 65, 65.9, '66', 233);
    // Above 255, Perl counts the width and precision of %c in bytes.
    const characters = [...sample(directive('c'), codes), ['%c%c', 0x20ac, 0x1f600]];
    expect(disagreements([...sample(directive('s%', ['', 'l']), texts), ...characters])).toEqual([]);
  });

  it('on which argument goes where', () => {
    const pieces = ['%d', '%s', '%2$s', '%1$03d', '%*d', '%-*d', '%.*f', '%*.*e', '%*2$d', '%.*3$f'];
    pieces.push('%3$*1$d', '%2$*d', '%%', '%*%', '%y', '%9$s', '%0*d', '%.*s');
    const format = fc.array(fc.constantFrom(...pieces), { maxLength: 4 });
    const args = fc.array(fc.integer({ min: -9, max: 9 }), { maxLength: 6 });
    expect(disagreements(sample(format, args).map(([parts, values]) => [parts.join('|'), ...values]))).toEqual([]);
  });

  it('on vectors and on what is no directive', () => {
    const odd = '% a% %- %5 %z %5% %-5%| %0$s %\n %é %.-1f %l %y%d %hhf %vs'.split(' ');
    const vectors = '%vd %+vd %v3d %v03d %0v3d %#vx %v.2x %1$vd'.split(' ').map((format) => [format, '1.22.é']);
    const joined = [
      ['%*vX', ':', 'abc'],
      ['%0*v8b', ' ', 'ab'],
      ['%*2$vd', 'ab', '-'],
      ['%vd', ''],
    ];
    expect(disagreements([...odd.map((format) => [format, 1]), ...vectors, ...joined])).toEqual([]);
  });
});

describe('sprintf', () => {
  it('rounds ties to even, from the exact value', () => {
    expect(sprintf('%.0f %.0f %.2f %.2f %.1e', 2.5, 3.5, 0.125, 1.005, 1.25)).toBe('2 4 0.12 1.00 1.2e+00');
  });

  it('keeps the zeros of %#g when rounding carries', () => {
    expect(sprintf('%#g', 999999.5)).toBe('1.00000e+06');
  });

  it('prints a BigInt in full', () => {
    expect(sprintf('%d %+d', 10n ** 25n, 2n ** 63n)).toBe(`${10n ** 25n} +${2n ** 63n}`);
    expect(sprintf('%x', 2n ** 70n)).toBe(`4${'0'.repeat(17)}`);
    expect(sprintf('%x %x', -1n, -(2n ** 68n))).toBe(`ffffffffffffffff -1${'0'.repeat(17)}`);
  });

  it('takes the values that only JavaScript has', () => {
    expect(sprintf('%d %s %d [%s] %d %s', true, true, null, null, new Date(5), [1, 2])).toBe('1 true 0 [] 5 1,2');
  });

  it('refuses what it cannot format', () => {
    for (const args of [['%a', 1], ['%n'], ['%c', -1], ['%c', 0x110000], ['%c', NaN]]) {
      expect(() => sprintf(...args)).toThrow(expect.objectContaining({ code: 'BAD_FORMAT' }));
    }
  });
});
