import { Tie, TieHash, TieStdArray, TieStdHash, tie, tied } from '@perltie/compat';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { arraySuite } from '../../../test/support/array-suite.js';
import { hashSuite } from '../../../test/support/hash-suite.js';
import { UnaskableHash, tracing } from '../../../test/support/minimal-classes.js';
import { findProgram, runPerl } from '../../../test/support/programs.js';

hashSuite('Tie.StdHash', () => tie(Tie.StdHash));
hashSuite('Tie.ExtraHash', () => tie(Tie.ExtraHash, 'extra'));
arraySuite('Tie.StdArray', () => tie(Tie.StdArray));

afterEach(() => vi.restoreAllMocks());

const VARIABLES = { Hash: '%v', Array: '@v', Scalar: '$v', Handle: '*V' };

/** A subclass named Foo. `factory` names a static method that makes its object. */
function subclass(kind, factory?) {
  class Foo extends Tie[kind] {}
  if (factory) Foo[factory] = () => new Foo();
  return Foo;
}

function list() {
  const data = [];
  return Object.assign(tied(tie(subclass('Array'))), {
    FETCH: (index) => data[index],
    STORE: (index, value) => (data[index] = value),
    FETCHSIZE: () => data.length,
    STORESIZE: (size) => (data.length = size),
  })['~bind']();
}

/** The first warning or error, as the other language would see it. */
function complaintHere(run) {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  try {
    run();
  } catch (error) {
    return error.message;
  }
  return warn.mock.calls[0]?.[0];
}

const complaintInPerl = (kind, factory, code) =>
  runPerl(`use warnings; no warnings 'once'; use Tie::${kind}; @Foo::ISA = 'Tie::${kind}';
    ${factory ? `sub Foo::${factory} { bless [], 'Foo' }` : ''}
    $SIG{__WARN__} = sub { die @_ }; eval { ${code} }; print $@ =~ s/ at -e line.*//sr`);

describe.skipIf(!findProgram('perl'))("Perl's messages", () => {
  test.each([
    ['Hash', undefined],
    ['Hash', 'new'],
    ['Scalar', undefined],
    ['Scalar', 'new'],
    ['Handle', undefined],
  ])('tying a Tie.%s whose only factory is %s', (kind, factory) => {
    const expected = complaintInPerl(kind, factory, `tie ${VARIABLES[kind]}, 'Foo'`);
    expect(complaintHere(() => tie(subclass(kind, factory)))).toBe(expected);
  });

  test.each(['Hash', 'Scalar', 'Handle'])('tying Tie.%s itself', (kind) => {
    const expected = complaintInPerl(kind, undefined, `tie ${VARIABLES[kind]}, 'Tie::${kind}'`);
    expect(complaintHere(() => tie(Tie[kind]))).toBe(expected);
  });

  test.each([
    ['Hash', 'exists $v{a}', (v) => 'a' in v],
    ['Array', 'exists $v[0]', (v) => 0 in v],
    ['Array', 'delete $v[0]', (v) => delete v[0]],
    ['Scalar', '$v', (v) => v.value],
    ['Scalar', '$v = 1', (v) => (v.value = 1)],
    ['Handle', 'print V 1', (v) => v.print(1)],
    ['Handle', 'printf V "a"', (v) => v.printf('a')],
    ['Handle', 'syswrite V, "a"', (v) => v.write('a')],
    ['Handle', 'read V, my $bytes, 1', (v) => v.read(1)],
    ['Handle', 'getc V', (v) => v.getc()],
    ['Handle', '<V>', (v) => v.readline()],
    ['Handle', 'close V', (v) => v.close()],
  ])('the stub of Tie.%s behind %s', (kind, code, use) => {
    const factory = `TIE${kind.toUpperCase()}`;
    const expected = complaintInPerl(kind, factory, `tie ${VARIABLES[kind]}, 'Foo'; my $result = ${code}`);
    expect(complaintHere(() => use(tie(subclass(kind, factory))))).toBe(expected);
  });

  test('the same classes have a static new', () => {
    const names = Object.keys(Tie).sort();
    const program = `use Tie::Hash; use Tie::Array; use Tie::Scalar; use Tie::Handle;
      print join ' ', grep { "Tie::$_"->can('new') } qw(${names.join(' ')})`;
    expect(names.filter((name) => Tie[name].new).join(' ')).toBe(runPerl(program));
  });
});

test.each(['Hash', 'Scalar', 'Handle'])(
  'new and the factory of a Tie.%s pass their arguments to each other',
  (kind) => {
    vi.spyOn(console, 'warn').mockImplementation(() => {});
    const make = (...args) => ({ args });
    expect(Object.assign(subclass(kind), { [`TIE${kind.toUpperCase()}`]: make }).new(1, 2).args).toEqual([1, 2]);
    expect(tied(tie(Object.assign(subclass(kind), { new: make }), 1, 2)).args).toEqual([1, 2]);
  },
);

test('a hash with the EXISTS stub is listed, serialised and awaited', async () => {
  const Foo = subclass('Hash', 'TIEHASH');
  for (const hook of ['FETCH', 'STORE', 'FIRSTKEY', 'NEXTKEY']) Foo.prototype[hook] = UnaskableHash.prototype[hook];
  const hash = tie(Foo);
  tied(hash).data = { a: 1 };
  expect(JSON.stringify(await hash)).toBe('{"a":1}');
});

test('an array with the stubs has working methods', () => {
  const array = list();
  array.push(2, 3, 1);
  expect(array.sort()).toBe(array);
  expect([array.some((x) => x > 2), array.concat(4), array.splice(1, 1), Object.keys(array)]).toEqual([
    true,
    [1, 2, 3, 4],
    [2],
    ['0', '1'],
  ]);
  expect(() => 0 in array).toThrow(/EXISTS/);
});

test('a handle with WRITE prints', () => {
  const bytes = [];
  const handle = tie(subclass('Handle', 'TIEHANDLE'));
  tied(handle).WRITE = (data, length, offset) => (bytes.push(...data.subarray(offset, offset + length)), length);
  handle.say('a');
  handle.printf('%02d', 7);
  expect(String.fromCharCode(...bytes)).toBe('a\n07');
});

test("Tie.StdArray's bulk methods bypass STORE and FETCH", () => {
  const log = [];
  const array = tie(tracing(Tie.StdArray, ['STORE', 'FETCH'], log), [0]);
  array.push(1, 2);
  array.unshift(3);
  expect([array.splice(1, 1, 4), array.pop(), array.shift(), log]).toEqual([[0], 2, 3, []]);
  array[0] = array[1];
  expect(log).toEqual(['FETCH(1)', 'STORE(0,1)']);
});

test('the Std classes ignore arguments that are no contents', () => {
  expect([tie(Tie.StdHash, 'a', 1), tie(Tie.StdArray, 5)]).toEqual([{}, []]);
});

test('nothing leaks into the small packages', () => {
  expect([TieHash.new, TieHash.prototype.EXISTS, TieStdHash.TIEHASH, TieStdArray.TIEARRAY]).toEqual(
    Array(4).fill(undefined),
  );
});

test('a handle with READ gives characters', () => {
  const handle = tie(subclass('Handle', 'TIEHANDLE'));
  tied(handle).READ = (buffer, _length, offset) => ((buffer[offset] = 97), 1);
  expect(handle.getc()).toBe('a');
});
