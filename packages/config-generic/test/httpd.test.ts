import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Directive, NamedSection } from '@perltie/config-generic';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { findProgram } from '../../../test/support/programs.js';
import { apache, attempt, descendants, treeOf } from './trees.js';

const program = findProgram('apache2');
const debian = process.env.APACHE_CONF_DIR ?? '/etc/apache2';
const hasDebianFiles = existsSync(join(debian, 'apache2.conf'));
if (!hasDebianFiles) console.warn(`${debian} has no apache2.conf: skipping the tests of Debian's files`);
const htaccess = join(import.meta.dirname, '../../../node_modules/apache-server-configs/dist/.htaccess');

const folder = mkdtempSync(join(tmpdir(), 'perltie-httpd-'));
afterAll(() => rmSync(folder, { recursive: true }));

const MODULES = 'mpm_event info authz_core rewrite macro headers env setenvif mime filter deflate expires autoindex';

/** What `apache2 -t` makes of a file: the variables it defines and the tree it keeps, or `undefined` if it refuses. */
function ask(content) {
  const load = MODULES.split(' ').map((name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so\n`);
  writeFileSync(join(folder, 'main.conf'), `${load.join('')}Include tested.conf\n`);
  writeFileSync(join(folder, 'tested.conf'), content);
  const flags = ['-t', '-d', folder, '-f', 'main.conf', '-C', 'ServerName localhost', '-C', 'ErrorLog /dev/null'];
  const env = { APACHE_LOG_DIR: folder };
  const run = spawnSync(program, [...flags, '-D', 'DUMP_CONFIG', '-D', 'DUMP_RUN_CFG'], { encoding: 'utf8', env });
  if (run.status !== 0) return undefined;
  const dump = /^# In file: .*tested.conf[^]*?(?=^ServerRoot:)/m.exec(run.stdout)?.[0];
  const defined = Array.from(run.stdout.matchAll(/^Define: ([XY]\w*)=([^\n]*)$/gm), ([, name, value]) => [name, value]);
  return { defined, tree: () => treeOf(apache.parse(dump)) };
}

const definedIn = (config) =>
  descendants(config)
    .filter(({ name }) => name.toLowerCase() === 'define')
    .map((directive) => directive.getArgument());

describe('real files', () => {
  function expectRoundTrip(path) {
    const bytes = readFileSync(path);
    const config = apache.parse(bytes, { filename: path });
    expect(bytes.equals(config.toBytes()), path).toBe(true);
    expect(config.warnings).toEqual([]);
  }

  test.skipIf(!hasDebianFiles)("each of Debian's is written back byte for byte", () => {
    const paths = readdirSync(debian, { recursive: true }).filter((path) =>
      /(?<!-enabled\/.*)\.(conf|load)$/.test(path),
    );
    expect(paths.length).toBeGreaterThan(30);
    for (const path of paths) expectRoundTrip(join(debian, path));
  });

  test('so is the .htaccess of apache-server-configs', () => expectRoundTrip(htaccess));
});

describe.skipIf(!program)('beside httpd', () => {
  const lines = JSON.parse(readFileSync(`${import.meta.dirname}/apache-lines.json`, 'utf8')).map(({ text }) => text);
  const open = ['IfDefine !Z', 'IfVersion > 2', 'IfFile /', 'IfDirective Define', 'IfSection If', 'If true', 'Macro M'];

  test.each([
    ...lines,
    ...open.map((tag) => `<${tag}>\nDefine X 1\n`),
    'Define X a\\\\\nb\n',
    'Define X a\\\\\n\nb\n',
    'Define X a\\',
    'Define X a \\\n',
    'Define X a\\\r\nb\r\n',
    '\\\nDefine\fX\va\u00a0b\n',
    '"Define" X "a\\\'b"\n',
    "'Define'X a\\\"b\n",
    'Define> X "a\\ \n',
    '"" Define X 1\n',
    '<Directory /a\n</Directory>\n',
    '< Directory /a>\n</Directory>\n',
    '<Directory"/a">\n</Directory>\n',
    '"<Directory" "/a>\n"</Directory>"\n',
    '<Directory /a>Options None</Directory>\n',
    ...['</Directory >', '</ Directory>', '</Directory', '</Directory>#', '</Directory> x>', '</>'].map(
      (tag) => `<Directory /a>\n${tag}\n`,
    ),
    ...['<Else', '<Else >', '<Else> # x', '<Else>#'].map((tag) => `<If true>\n</If>\n${tag}\n</Else>\n`),
    '<IfModule core.c>\n<Directory /a>\n',
    '<Directory /a>\n<IfModule core.c>\n',
    '<Directory /a>\n<IfModule core.c>\n</Directory>\n',
    '<IfModule core.c\n</IfModule>\n',
    '<IfModule absent.c>\n<Any thing\n</Any>\n</IfModule> # x\n',
    '<Macro M>\n<Directory /a>\n</Macro>\n<Macro N>\n</Directory>\n< x\n</Macro>\n',
    '<Macro M $t>\n<$t /a>\n</$t>\n<Macro N>\n</Macro>\n</macro> # x\n',
    `Define X ${'long'.repeat(10_000)}\n`,
  ])('both accept or refuse case %#, and find the same values', (text) => {
    let config;
    attempt(() => (config = apache.parse(text)));
    expect(config && definedIn(config), JSON.stringify(text.slice(0, 200))).toEqual(ask(text)?.defined);
  });

  const awkward = fc.array(fc.constantFrom(...' \t\f"\'\\\\#<>,=aé$', '\\\n'), { minLength: 1, maxLength: 8 });
  const samples = fc.sample(awkward, 3000).map((pieces) => pieces.join(''));

  test('random lines give the same values', () => {
    const text = samples
      .map((sample, index) => `Define X${index} ${sample}\n \n`)
      .filter((line) => apache.parse(line).get('Define').argumentCount === 2 && definedIn(apache.parse(line))[0][1])
      .join('');
    const expected = definedIn(apache.parse(text));
    expect(expected.length).toBeGreaterThan(1000);
    expect(ask(text).defined).toEqual(expected);
  });

  test('random values that are set arrive as they were set', () => {
    const expected = samples.map((sample, index) => [`X${index}`, sample.replaceAll('\n', '')]);
    const config = apache.parse(
      expected.map(([name], index) => `Define ${name} ${['a', '"a"', "'a'"][index % 3]}\n`).join(''),
    );
    config.getContent().forEach((directive, index) => directive.setArgument(expected[index][1], 1));
    expect(ask(config.toBytes()).defined).toEqual(expected);
  });

  test('a variable that holds blanks stays one argument', () => {
    const config = apache.parse('Define V "a b"\nDefine X old\n');
    config.getContent()[1].setArgument('${V}/c', 1);
    expect(ask(config.toBytes()).defined).toEqual([['X', 'a b/c']]);
  });

  test('mod_rewrite finds the flags where they were set', () => {
    const accepts = (args) => {
      const config = apache.parse('');
      config.setContent(args.map((each) => new Directive('RewriteRule', each)));
      return ask(config.toBytes()) !== undefined;
    };
    const values = ['a b', 'a\\ b', '"a b', "'a", 'a\\\\', 'a"b\'c', 'a\\\\ b'];
    expect(accepts(values.map((value) => [value, value, '[L]']))).toBe(true);
    expect(accepts([['a b', 'c\\', '[unknown]']])).toBe(false);
  });

  test.skipIf(!hasDebianFiles)("Debian's default site means what was set", () => {
    const config = apache.parse(readFileSync(join(debian, 'sites-available/000-default.conf')));
    const host = config.get('VirtualHost');
    host.setArgument(['*:8080', '[::1]:8080']);
    host.get('DocumentRoot').setArgument('/srv/my "new" site\\', 0);
    host.removeElement(host.get('ErrorLog'));
    host.removeElement(host.get('CustomLog'));
    host.addElement(new NamedSection('If', "%{HTTP_HOST} > 'a b'", [new Directive('SetEnv', ['A', '</If> #'])]));
    expect(ask(config.toBytes()).tree()).toEqual(treeOf(config));
  });

  test('the edited .htaccess gives httpd the tree that we hold', () => {
    const config = apache.parse(readFileSync(htaccess));
    config.get('AddDefaultCharset').setArgument('latin 1', 0);
    config.setContent([new NamedSection('Directory', '/srv/a b', config.getContent())]);
    // httpd keeps no <IfModule>, only the content of those that hold.
    const holds = ({ argument }) =>
      argument.startsWith('!') !== MODULES.split(' ').includes(argument.replace(/!?mod_|\.c$/g, ''));
    const evaluate = (tree) =>
      tree.flatMap((item) => {
        if (item.section === 'IfModule') return holds(item) ? evaluate(item.content) : [];
        return [item.section ? { ...item, content: evaluate(item.content) } : item];
      });
    expect(ask(config.toBytes()).tree()).toEqual(evaluate(treeOf(config)));
  });
});
