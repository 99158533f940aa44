import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ConfigFiles, NamedSection } from '@perltie/config-files';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { runs } from '../../../test/support/runs.js';
import { apache, attempt, brief, descendants, failure, generic, linesOf, load, plant, treeOf } from './servers.js';

const placesIn = (section) =>
  descendants(section).map((each) => `${each.name} ${basename(each.filename)}:${each.line}`);

describe('the tree', () => {
  const files = {
    'main.conf': 'Define ROOT /srv\nListen 80\nInclude sites/*\nTimeout 5',
    'sites/a': '# The shop\n<VirtualHost *:80>\n  Include common\n  DocumentRoot ${ROOT}/a\n</VirtualHost>\n',
    'sites/b':
      '<Macro Root $n>\n  DocumentRoot /$n\n</Macro>\n<VirtualHost *:81>\n  Use Root b\n  Include common\n</VirtualHost>',
    common: '\nServerAdmin ann',
  };

  test('knows where each element stands', () => {
    const site = load(files);
    expect(placesIn(site.config)).toEqual([
      'Listen main.conf:2',
      'VirtualHost a:2',
      'ServerAdmin common:2',
      'DocumentRoot a:4',
      'VirtualHost b:4',
      'DocumentRoot b:2',
      'ServerAdmin common:2',
      'Timeout main.conf:4',
    ]);
    expect(site.files.map((path) => basename(path))).toEqual(['main.conf', 'a', 'common', 'b', 'common']);
    const host = site.config.get('virtualhost', NamedSection);
    expect([host.comment, host.get('ServerAdmin').parent, host.parent]).toEqual(['The shop', host, site.config]);
  });

  test('leaves to `consumed` what httpd carries out', () => {
    expect(placesIn(load(files).consumed)).toEqual([
      'Define main.conf:1',
      'Include main.conf:3',
      'Include a:3',
      'Macro b:1',
      'Use b:5',
      'Include b:6',
    ]);
  });

  test('tells which line brought an element in', () => {
    const site = load(files);
    const includers = descendants(site.config).map((each) => site.includerOf(each)?.toString());
    expect(includers).toEqual([undefined, 'sites/*', 'common', 'sites/*', 'sites/*', 'Root b', 'common', undefined]);
    expect(site.includerOf(site.consumed.get('Use'))).toBe(site.consumed.get('Include'));
  });

  test.each(['A 1', 'A 1\\', 'A 1 \\\n', '# note \\', 'A ${SLASH}', 'A ${LINES}', '<IfDefine !X>\n<A>', 'A 1\r'])(
    'reads back from its text when a file ends in %j',
    (end) => {
      const { config } = load({ 'main.conf': 'Include a\nB 2', a: end }, { env: { SLASH: '\\', LINES: 'a\nC 3' } });
      expect(treeOf(apache.parse(`${config}`))).toEqual(treeOf(config));
      expect(config.getContent().at(-1).name).toBe('B');
    },
  );

  test('keeps the code in a <Perl> section as text', () => {
    const text = '<Perl>\nInclude ${x};\n<STDIN> # y\n</Perl>\n';
    const site = load(text, { env: { x: '1' } });
    expect([`${site.config}`, site.warnings]).toEqual([text, []]);
  });

  test('each file has its own encoding', () => {
    const site = load({
      'main.conf': '\ufeffInclude é/*\r\n',
      'é/1': Buffer.from('\ufeffA é\r\n', 'utf16le'),
      'é/2': Buffer.from('A é\r', 'latin1'),
      'é/3': Buffer.concat([Buffer.from('# é\n'), Buffer.from('A é', 'latin1')]),
    });
    expect(site.config.getContent().map(String)).toEqual(['é', 'é', 'é']);
    expect(site.warnings.map(brief)).toEqual([
      'BAD_ENCODING main.conf:1:1',
      'BAD_ENCODING 1:1:1',
      'BAD_ENCODING 3:2:3',
    ]);
  });

  test.each([
    ['apache', apache],
    ['generic', generic],
  ])('with nothing to resolve, is what the %s parser gives', (dialect, parser) => {
    const lines = [
      'A 1',
      ' b = "x y", z',
      'A x # y',
      'A "open',
      'A \\',
      '<S a>',
      '<S b> x',
      '<T>',
      '</S>',
      '</t>',
      '</T>',
    ];
    const line = fc.constantFrom(...lines, '<S a', '# c', '', '/* c', 'H <<E', 'E', 'A\u00a0b', '<<include x>>');
    const filename = join(plant({}), 'main.conf');
    const isParsers = ({ code }) => code !== 'WRONG_DIALECT';
    const outcome = (read) => {
      let config;
      const error = attempt(() => (config = read()));
      return error?.message ?? [treeOf(config), placesIn(config), config.warnings.filter(isParsers)];
    };
    const property = fc.property(fc.array(line, { maxLength: 6 }), fc.constantFrom('\n', '\r\n'), (chosen, end) => {
      plant({ 'main.conf': chosen.join(end) }, join(filename, '..'));
      expect(outcome(() => ConfigFiles.load(filename, { dialect }).config)).toEqual(
        outcome(() => parser.parse(readFileSync(filename), { filename })),
      );
    });
    fc.assert(property, { numRuns: runs(1000) });
  });
});

describe('variables', () => {
  test('an unknown one stays, with one warning at its place', () => {
    const site = load({ 'main.conf': 'Include a\nInclude a\n', a: '  A x${NONE} ${toString} ${map:key}\n' });
    expect(site.config.get('A').getArgument()).toEqual(['x${NONE}', '${toString}', '${map:key}']);
    expect(site.warnings.map(brief)).toEqual(['UNKNOWN_VARIABLE a:1:6', 'UNKNOWN_VARIABLE a:1:14']);
  });

  test("a macro's parameters are no unknown variables", () => {
    expect(load('<Macro M ${name}>\nA ${name}\n</Macro>\nUse M 1\n').warnings).toEqual([]);
  });

  test('they come from the process unless `env` is given', () => {
    vi.stubEnv('PERLTIE_TEST', 'set');
    onTestFinished(() => void vi.unstubAllEnvs());
    expect(linesOf('A ${PERLTIE_TEST}', { env: undefined })).toEqual(['A set']);
    expect(linesOf('A ${PERLTIE_TEST}')).toEqual(['A ${PERLTIE_TEST}']);
  });
});

describe('a condition that cannot be decided', () => {
  const undecided = (inner) => `<IfVersion > 2.2>\n${inner}\n</IfVersion>\n`;

  test.each(['IfVersion >= 2.4', 'IfDirective Listen', 'IfSection !If'])('<%s> stays, with a warning', (tag) => {
    const lines = [`<${tag}>`, 'A 1', `</${tag.split(' ')[0]}>`];
    expect(linesOf(lines.join('\n'))).toEqual(lines);
    expect(load(lines.join('\n')).warnings.map(brief)).toEqual(['UNDECIDED main.conf:1:1']);
  });

  test('what is inside is resolved', () => {
    const files = { 'main.conf': undecided('Define X 1\nInclude a'), a: '<IfDefine X>\nA ${X}\n</IfDefine>' };
    expect(linesOf(files)).toEqual(['<IfVersion > 2.2>', 'Define X 1', 'A 1', '</IfVersion>']);
  });

  test.each([
    ['Define X new', 'A ${X}'],
    ['UnDefine X', 'A ${X}'],
    ['Define Y', '<IfDefine Y>\n</IfDefine>'],
    ['Define X new', '<IfFile ${X}>\n</IfFile>'],
    ['Define X new', 'Include ${X}'],
    ['LoadModule a_module a.so', '<IfModule !mod_a.c>\n</IfModule>'],
    ['ServerRoot /', 'IncludeOptional a'],
    ['<Macro M>\n</Macro>', 'Use M'],
    ['<IfSection A>\nDefine X new\n</IfSection>', 'A ${X}'],
  ])('after %j in one, %j is not guessed', (inner, after) => {
    const site = load(`Define X old\n${undecided(inner)}${after}\n`);
    expect(`${site.config}`).toContain(`</IfVersion>\n${after}\n`);
    expect(site.warnings.at(-1)).toMatchObject({ code: 'UNDECIDED', line: site.config.getContent()[1].line });
  });

  test('what it does not change is still known', () => {
    expect(linesOf(`Define X 1\n${undecided('Define X 1\nDefine Y 1')}Define Y 2\nA \${X}\${Y}`).at(-1)).toBe('A 12');
  });

  test.each([
    ['Include none', 'MISSING_FILE'],
    ['Error "too new"', 'ERROR_DIRECTIVE'],
    ['Use None', 'BAD_DIRECTIVE'],
  ])('%j in one is only a warning', (line, code) => {
    expect(linesOf(undecided(line))[1]).toBe(line);
    expect(load(undecided(line)).warnings.map(brief)[1]).toBe(`${code} main.conf:2:1`);
  });

  test('a version with no patch level decides what it can', () => {
    const outcome = (test) => linesOf(`<IfVersion ${test}>\nA\n</IfVersion>`, { version: '2.4' }).length;
    expect(['>= 2.4', '< 2.4', '> 2.2.9', '>= 2.4.8', '> 2.4', '~ ^2'].map(outcome)).toEqual([1, 0, 1, 3, 3, 3]);
  });
});

describe('faults', () => {
  test.each([
    ['  Include none', 'MISSING_FILE a:1:3', /none does not exist/],
    ['Include *.none', 'MISSING_FILE a:1:1', /matches \*\.none/],
    ['Include ${DIR}/b', 'MISSING_FILE a:1:1', /\$\{DIR\}\/b does not exist/],
    ['Include /dev/zero', 'UNREADABLE_FILE a:1:1', /not a regular file/],
    ['\nInclude main.conf', 'LOOP a:2:1', /main\.conf -> .*a -> .*main\.conf/],
    ['Define X x${X}\nInclude a', 'LOOP a:2:1', /a -> .*a$/],
    ['<Macro M>\nUse M\n</Macro>\nUse M', 'LOOP a:2:1', /M uses itself/],
    ['Error not "like this"', 'ERROR_DIRECTIVE a:1:1', /not like this/],
    ['Use M', 'BAD_DIRECTIVE a:1:1', /M is not defined/],
    ['ServerRoot /no/such/folder', 'MISSING_FILE a:1:1', /"root"/],
    ['<A>', 'UNCLOSED_SECTION a:1:1', /<\/A> is missing/],
    ['A \0', 'BAD_ENCODING a:1:3', /NUL/],
  ])('%j is %s', (a, where, cause) => {
    const error = failure({ 'main.conf': 'Include a', a });
    expect(brief(error)).toBe(where);
    expect(error.message).toMatch(cause);
  });

  test('a missing main file is named', () => expect(brief(failure({}))).toBe('MISSING_FILE main.conf:1:1'));

  test('a folder that holds a link to itself is a loop', () => {
    expect(brief(failure({ 'main.conf': 'Include d', 'd/self': { link: '.' } }))).toBe('LOOP main.conf:1:1');
  });

  test('the line that httpd overlooks after Use is kept, with a warning', () => {
    const uses = '<Macro M $a>\nA $a\n</Macro>\nUse M 1\nUse M 2';
    expect(linesOf(uses)).toEqual(['A 1', 'A 2']);
    expect(load(uses).warnings.map(brief)).toEqual(['BAD_SEPARATOR main.conf:5:1']);
    for (const end of ['\n', '\n# end', '\n\nA 3']) expect(load(uses + end).warnings).toEqual([]);
  });
});

describe('options', () => {
  test('serverRoot is where includes start', () => {
    const serverRoot = plant({ a: 'A there' });
    expect(linesOf({ 'main.conf': 'Include a', a: 'A here' }, { serverRoot })).toEqual(['A there']);
  });

  test('a folder may have wildcards in its own name', () => {
    const folder = plant({ '[a]*/main.conf': 'Include *.inc', '[a]*/a.inc': 'A 1' });
    expect(ConfigFiles.load(join(folder, '[a]*/main.conf')).files).toHaveLength(2);
  });

  test('modules replaces the usual ones', () => {
    const names = ['mod_ssl.c', 'worker.c', 'version_module', 'core.c'];
    const text = names.map((name) => `<IfModule ${name}>\n${name}\n</IfModule>\n`).join('');
    expect(linesOf(text)).toEqual(['version_module', 'core.c']);
    expect(linesOf(text, { modules: ['ssl_module', 'mpm_worker_module'] })).toEqual([
      'mod_ssl.c',
      'worker.c',
      'core.c',
    ]);
  });

  test.each([
    { dialect: 'nginx' },
    { defines: 'SSL' },
    { modules: ['ssl'] },
    { version: 2.4 },
    { env: { PORT: 80 } },
    { env: new Map() },
    { root: '' },
    { envfile: 'x' },
  ])('%j is a TypeError that names the option', (options) => {
    expect(() => load('', options)).toThrow(TypeError);
    expect(() => load('', options)).toThrow(`"${Object.keys(options)[0]}"`);
  });
});

describe('in the generic dialect', () => {
  const dialect = 'generic';

  test('only includes are followed', () => {
    const rest = ['Define X 1', 'a ${X}', '<IfDefine Y>', 'Use M', '</IfDefine>'];
    const files = {
      'main.conf': `include = d/*\nIncludeOptional none\n${rest.join('\n')}`,
      'd/1': 't <<E\ninclude x\nE',
    };
    expect(linesOf(files, { dialect, env: { X: '2' } })).toEqual(['t <<E', 'include x', 'E', ...rest]);
  });

  test('a named section may not repeat across files', () => {
    const error = failure({ 'main.conf': '<user ann>\n</user>\ninclude a', a: '\n<user ann>\n</user>' }, { dialect });
    expect(error.message).toMatch(/a:2:1: <user ann> already stands on line 1 of .*main\.conf$/);
  });

  test('a loop is called one', () => {
    expect(failure('<user ann>\n</user>\ninclude main.conf', { dialect }).code).toBe('LOOP');
  });
});
