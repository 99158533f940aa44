import { ConfigFiles, NamedSection } from '@perltie/config-files';
import { expect, test } from 'vitest';
import { ask, PREAMBLE, program } from './httpd.js';
import { apache, brief, errorOf, failure, linesOf, load, plant } from './servers.js';

test("an application's settings get a warning that names the dialect", () => {
  const text = 'hosts = a, b\nport=80\nRewriteCond %{HTTPS} =on\n<IfVersion = 2.4.1>\n</IfVersion>\n';
  const { warnings } = load(text, { version: '2.4.1' });
  expect(warnings.map(brief)).toEqual(['WRONG_DIALECT main.conf:1:1', 'WRONG_DIALECT main.conf:2:1']);
  expect(warnings[0].message).toContain('"dialect" to "generic"');
  expect(failure('include = other.conf').message).toContain('"dialect" to "generic"');
  expect(load('hosts = a, b\nport=80\n', { dialect: 'generic' }).warnings).toEqual([]);
});

test('what httpd cannot read gets a warning, in apache only', () => {
  const files = { 'main.conf': '\ufeffInclude a\n', a: 'A 1\r\nB 2\rC 3\r' };
  expect(load(files).warnings.map(brief)).toEqual(['BAD_ENCODING main.conf:1:1', 'BAD_ENCODING a:2:4']);
  expect(load(files, { dialect: 'generic' }).warnings).toEqual([]);
});

test('a line that runs on is warned of in generic', () => {
  const { warnings } = load('dirs = C:\\data\\\nreadonly = yes\n', { dialect: 'generic' });
  expect(warnings.map(brief)).toEqual(['RUN_ON_LINE main.conf:1:14']);
});

test('a no-break space is not answered with advice on quotes', () => {
  expect(failure('Define A \u00a0"b c"').message).toMatch(/no-break space; use an ordinary blank$/);
});

test('a missing ServerRoot advises "root" only if that was not given', () => {
  const root = plant({ 'main.conf': 'ServerRoot /no/such\n' });
  expect(errorOf(() => ConfigFiles.load(`${root}/main.conf`)).message).toMatch(/give the option "root"$/);
  expect(errorOf(() => ConfigFiles.load('/main.conf', { root })).message).toMatch(/folder inside the root, \S+$/);
});

test('a negated path with a blank is written as httpd reads it', () => {
  const config = apache.parse('');
  config.addElement(new NamedSection('IfFile', '!/no such', apache.parse('Timeout 7').getContent()));
  expect(linesOf(`${config}`)).toEqual(['Timeout 7']);
  if (!program) return;
  expect(ask(plant({ 'main.conf': PREAMBLE + config }), 'main.conf').tree.at(-1)).toEqual(['timeout', '7']);
});

test('a root that is no folder is named', () => {
  const root = `${plant({ file: '' })}/file`;
  expect(() => ConfigFiles.load('/main.conf', { root })).toThrow(`the root, ${root}, is not a folder`);
});

test('a pattern for the version that only PCRE reads is left undecided', () => {
  const { warnings } = load('<IfVersion ~ ^2++>\nA 1\n</IfVersion>\n', { version: '2.4.1' });
  expect(warnings.map(brief)).toEqual(['UNDECIDED main.conf:1:1']);
});
