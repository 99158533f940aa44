import { readFileSync } from 'node:fs';
import { ConfigGeneric, Directive } from '@perltie/config-generic';
import { describe, expect, test } from 'vitest';
import { findProgram, runPerl } from '../../../test/support/programs.js';
import { attempt, brief, errorOf } from './trees.js';

const problemsOf = (parser, text) => attempt(() => parser.parse(text))?.problems.map(brief) ?? [];

describe('verifying', () => {
  const parser = new ConfigGeneric(String.raw`
    SingleDirective port /^\d{1,5}$/
    SingleDirective debug
    MultiDirective user /^\w+$/ optional /^\d+$/ /^(ro|rw)$/i
    MultiDirective hosts /\./ etc
    SingleDirective tags optional /^a b,"c$/ etc
    <SingleSection log>
      SingleDirective level /^(info|warn)$/
      RequiredDirectives level
    </SingleSection>
    <MultiSection job>
    </MultiSection>
    <NamedSection site>
      SingleSectionRef menu tree
      RequiredSections menu
    </NamedSection>
    <MetaSection tree>
      MultiSectionRef group tree
      NamedSectionRef item tree
    </MetaSection>
  `);

  test.each([
    ['port 80\ndebug\nuser a\nuser b 1\nuser c 2 RW\nhosts a.b c.d e.f\ntags', []],
    [`tags 'a b,"c' 'a b,"c'`, []],
    ['<job>\n</job>\n<job>\n</job>\n<log>\nlevel info\n</log>', []],
    ['<site a>\n<menu>\n<group>\n<item x>\n<group>\n</group>\n</item>\n</group>\n</menu>\n</site>', []],
    ['port 123456', ['ARGUMENT_MISMATCH 1:6']],
    ['port\ndebug on\nhosts\nuser a 1 ro x', ['1:1', '2:7', '3:1', '4:13'].map((place) => `ARGUMENT_COUNT ${place}`)],
    ['hosts a.b x \\\n y', ['ARGUMENT_MISMATCH 1:11', 'ARGUMENT_MISMATCH 2:2']],
    ['port 1\nport 2', ['REPEATED_ELEMENT 2:1']],
    [
      '<log>\n</log>\n<log>\nlevel info\nport 1\n</log>',
      ['MISSING_ELEMENT 1:1', 'REPEATED_ELEMENT 3:1', 'UNKNOWN_ELEMENT 5:1'],
    ],
    ['\n <site a>\n </site>', ['MISSING_ELEMENT 2:2']],
    ['<tree>\n</tree>\nconstructor 1', ['UNKNOWN_ELEMENT 1:1', 'UNKNOWN_ELEMENT 3:1']],
  ])('%j has the problems %j', (text, expected) => expect(problemsOf(parser, text)).toEqual(expected));

  test.each([
    ['prot 80', 'unknown directive prot at the top level; did you mean port?'],
    ['PORT 80', 'unknown directive PORT at the top level; did you mean port?'],
    ['compression on', 'unknown directive compression at the top level'],
    ['<site>\n</site>', 'unknown section <site> at the top level; it is a section with an argument: <site ...>'],
    ['<log>\n</log>', 'the required directive level is missing in <log>'],
    ['user', 'user takes 1 to 3 arguments, but has 0'],
  ])('explains %j', (text, cause) => {
    expect(errorOf(() => parser.parse(text, { filename: 'a.rc' })).message).toBe(`a.rc:1:1: ${cause}`);
  });

  test('keeps every problem, and lists 20 in the message', () => {
    const { problems, message } = errorOf(() => parser.parse('x\n'.repeat(500)));
    expect([problems.length, message.split('\n').length]).toEqual([500, 21]);
  });

  test('marks Multi names, in each config on its own', () => {
    const [one, two] = [parser.parse('user a\nport 1\n<job>\n</job>'), parser.parse('')];
    two.unmakeMultiple('user');
    expect(['user', 'job', 'hosts', 'port', 'site'].map((name) => one.isMultiple(name))).toEqual([
      true,
      true,
      true,
      false,
      false,
    ]);
    parser.verify(two);
    expect(two.isMultiple('user')).toBe(true);
  });

  test('runs again after edits', () => {
    const config = parser.parse('port 80\n<log>\nlevel info\n</log>\n');
    config.get('port').setArgument('http', 0);
    config.get('log').addElement(new Directive('colour'));
    expect(errorOf(() => parser.verify(config)).problems.map(brief)).toEqual([
      'ARGUMENT_MISMATCH 1:6',
      'UNKNOWN_ELEMENT 2:1',
    ]);
  });

  test('ignores the case of names in the apache dialect', () => {
    const spec = '<NamedSection Host>\nMultiDirective Alias /a/\nRequiredDirectives ALIAS\n</NamedSection>';
    const config = new ConfigGeneric(spec, { dialect: 'apache' }).parse(
      '<HOST a>\nalias a\n</host>\n<Host a>\nAlias a\n</Host>',
    );
    expect(config.get('host').isMultiple('ALIAS')).toBe(true);
  });

  test('an empty spec allows nothing', () => {
    expect(problemsOf(new ConfigGeneric(''), 'a')).toEqual(['UNKNOWN_ELEMENT 1:1']);
  });
});

test.each([
  ['\nSingleDirectiv a /x/', '2:1', /unknown entry SingleDirectiv; did you mean SingleDirective\?/],
  ['SingleSectionRef a b', '1:20', /no <MetaSection b>/],
  ['NamedSectionRef a', '1:1', /name of a MetaSection/],
  ['SingleDirective a /(/', '1:19', /bad pattern \/\(\/: Unterminated group/],
  ['SingleDirective a /x', '1:19', /no closing/],
  ['SingleDirective a x', '1:19', /expected \/pattern\//],
  ['SingleDirective /x/', '1:1', /a name must follow/],
  ['SingleDirective a etc', '1:19', /must follow a pattern/],
  ['SingleDirective a /x/ etc optional /y/', '1:23', /must come last/],
  ['SingleDirective a /x/ optional etc', '1:32', /must follow a pattern/],
  ['SingleDirective ab\nRequiredDirectives ab ac', '2:23', /not declared as a directive here; did you mean ab/],
  ['SingleDirective a\nRequiredSections a', '2:18', /not declared as a section/],
  ['SingleDirective a\nMultiDirective a', '2:16', /already declared on line 1/],
  ['<SingleSection a>\n<MetaSection m>\n</MetaSection>\n</SingleSection>', '2:1', /top level/],
  ['<MetaSection unused>\nRequiredDirectives a\n</MetaSection>', '2:20', /not declared/],
  ['SingleSection a', '1:1', /expected <SingleSection name>/],
  ['<SingleSection a>', '1:1', /never closed/],
])('the spec %j is refused', (spec, place, cause) => {
  const error = errorOf(() => new ConfigGeneric(spec));
  expect([error.filename, brief(error)]).toEqual(['<spec>', `BAD_SPEC ${place}`]);
  expect(error.message).toMatch(cause);
});

describe('patterns', () => {
  function matches(pattern, text) {
    const parser = new ConfigGeneric(`SingleDirective a ${pattern}`);
    const config = new ConfigGeneric().parse('a');
    config.get('a').setArgument([text]);
    return !attempt(() => parser.verify(config));
  }

  const patterns = String.raw`
    /\Aab\z/ /\Aab\Z/ /^ab$/ /^b$/m /^$/m /a.b/ /a.b/s /AB/i /(?i)AB/ /^\d{1,3}$/ /^a{,2}b/ /^a{b/
    /]/ /^[]a]+$/ /[^]a]/ /(a)\1/ /\bb\b/ /a\Bb/
    /^[[:alpha:]]+$/ /^[[:digit:][:punct:]]+$/ /[^[:space:][:alnum:]]/ /^[[:xdigit:]-]+$/ /^[\w-.]+$/ /^[a-c-e]+$/
    /^[a\-z]+$/ /^[+--]+$/ /a\hb/ /a\vb/ /a\Rb/ /^\N+$/ /\x61\x{62}/ /a\040b/ /\@|\#|\-/ /^\/a\/b/
    /(?<x>a)\k<x>/ /(?P<x>a)b/ /a(?#c)b/ /^(?!a)\w+?$/ /(?<=a)b/ /^\p{Lu}/ /^\pL+$/ /[\$^]/ /^[\]\\]$/ /"|,/`
    .trim()
    .split(/\s+/)
    .concat('/^a b$/', '/^a \\  b # c/x', '/^a[ ]b/x');
  const texts = [
    '',
    'ab',
    'AB',
    'aab',
    'ab\n',
    'a\nb',
    'a b',
    'Aabz',
    '12',
    '1234',
    'a{b',
    ']a',
    'a-.',
    'd',
    '-',
    '/a/b',
    ',',
    '$',
    '\\',
  ];

  test.skipIf(!findProgram('perl'))('match what they match in Perl', () => {
    const program = `use JSON::PP; my ($patterns, $texts) = @{decode_json(<STDIN>)};
      print encode_json([map { my $re = eval "qr$_" or die $@; [grep { $_ =~ $re } @$texts] } @$patterns])`;
    const inPerl = JSON.parse(runPerl(program, JSON.stringify([patterns, texts])));
    expect(patterns.map((pattern) => [pattern, texts.filter((text) => matches(pattern, text))])).toEqual(
      patterns.map((pattern, index) => [pattern, inPerl[index]]),
    );
  });

  test('may hold slashes, blanks and commas', () => {
    expect(matches('/^/var/www/[^/ ]+, x$/', '/var/www/a, x')).toBe(true);
    expect([matches('/^\\Q.+\\E$/', '.+'), matches('/^\\Q.+\\E$/', 'aa')]).toEqual([true, false]);
  });

  test.each(
    String.raw`/a/g /a/e /a/xx /a++/ /(?>a)/ /(?{exit})/ /a(?i)b/ /(?s:.)/ /(*FAIL)/ /\Ga/ /a\Kb/ /\X/
      /\b{wb}/ /\N{DASH}/ /[:alpha:]/ /[[:^alpha:]]/ /[[:nope:]]/ /[[=a=]]/ /[\A]/ /$name/ /\1/
      /[z-a]/`.split(/\s+/),
  )('%s is refused', (pattern) => {
    expect(errorOf(() => new ConfigGeneric(`SingleDirective a ${pattern}`)).message).toMatch(
      /^<spec>:1:19: bad pattern/,
    );
  });
});

// These files are under Perl's licence, so the project does not carry them.
const samples = process.env.CONFIG_GENERIC_DATA;

test.skipIf(!samples)("Config::Generic's own test data, if CONFIG_GENERIC_DATA names its folder", () => {
  const read = (name) => readFileSync(`${samples}/${name}`);
  const parser = new ConfigGeneric(read('valid-1.spec'));
  for (const bytes of [read('valid-1-1.rc'), read('valid-1-2.rc')]) {
    expect(Buffer.from(parser.parse(bytes).toBytes())).toEqual(bytes);
  }
  expect(brief(errorOf(() => new ConfigGeneric(read('invalid-1.spec'))))).toBe('BAD_SPEC 3:1');
});
