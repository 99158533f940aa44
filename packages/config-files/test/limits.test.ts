import { execFileSync } from 'node:child_process';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { ConfigFiles } from '@perltie/config-files';
import { expect, test } from 'vitest';
import { brief, errorOf, failure, load, plant } from './servers.js';

const times = (count, piece) => Array.from({ length: count }, (_, n) => piece(n));

/** Macros of which each uses the one before twice. */
const doubling = (body, first = '$a', second = '$a') =>
  `<Macro M0 $a>\n${body}</Macro>\n` +
  times(40, (n) => `<Macro M${n + 1} $a>\nUse M${n} ${first}\nUse M${n} ${second}\n</Macro>\n`).join('') +
  'Use M40 x\n';

/** Files of which each includes the one before twice. */
const doublingFiles = (text) => ({
  ...Object.fromEntries(times(40, (n) => [`f${n + 1}`, `Include f${n}\n`.repeat(2)])),
  f0: text,
  'main.conf': 'Include f40\n',
});

const manyFiles = Object.fromEntries(times(2000, (n) => [`d/${n}`, '']));

const doublingFolders = Object.fromEntries([
  ['d0', null],
  ...times(60, (n) => [`d${(n >> 1) + 1}/${n}`, { link: `../d${n >> 1}` }]),
]);

test.each([
  ['variables', { 'main.conf': `Define A x\n${'Define A ${A}${A}\n'.repeat(60)}` }, /64 MiB/],
  ['empty macros', { 'main.conf': doubling('') }, /500,000/],
  ['long macros', { 'main.conf': doubling('A $a\n'.repeat(1000)) }, /5 million/],
  ['empty files', doublingFiles(''), /500,000/],
  ['files of short lines', doublingFiles('A\n'.repeat(1000)), /5 million/],
  ['files of comments', doublingFiles('# comment\n'.repeat(1000)), /64 MiB/],
  ['searches', { ...manyFiles, 'main.conf': doubling('IncludeOptional d/$a*\n', '$a.0', '$a.1') }, /search/],
  ['links to folders', { ...doublingFolders, 'main.conf': 'Include d30\n' }, /search/],
  ['definitions', { 'main.conf': times(500_001, (n) => `Define v${n}\n`).join('') }, /definitions/],
  ['the lines of a macro', { 'main.conf': `<Macro M>\n${'a "b" c\n'.repeat(3_000_000)}</Macro>\n` }, /lines of macros/],
])('%s that grow and grow are refused in a heap of 512 MB', (_, files, cause) => {
  const program = `
    import { ConfigFiles } from '@perltie/config-files';
    try {
      ConfigFiles.load(process.argv[1]);
    } catch (error) {
      console.log(error.code, error.message);
    }`;
  const flags = ['--max-old-space-size=512', '--input-type=module', '-e', program, join(plant(files), 'main.conf')];
  const output = execFileSync(process.execPath, flags, { cwd: import.meta.dirname, encoding: 'utf8', env: {} });
  expect(output).toMatch(/^TOO_LARGE \/.*:\d+:1: /);
  expect(output).toMatch(cause);
});

test('a large config within the limits is read whole, and once', () => {
  const site = load({ 'main.conf': `A \${X}\n${'Include a\n'.repeat(300)}Define X 1\n`, a: 'B\n'.repeat(1000) });
  expect(site.config.getContent()).toHaveLength(300_001);
  expect([site.files.length, site.warnings.length]).toEqual([301, 1]);
});

test('files of any size, and many links into one folder, are read whole', () => {
  const sizes = [2, 65_535, 65_536, 65_537, 200_000, ...times(100, (n) => n + 3)];
  const files = sizes.flatMap((size, n) => [
    [`available/${n}`, `A ${'x'.repeat(size - 2)}`],
    [`enabled/${1000 + n}`, { link: `../available/${n}` }],
  ]);
  const { config } = load({ ...Object.fromEntries(files), 'main.conf': 'Include enabled/*' });
  expect(config.getContent().map((directive) => `${directive}`.length + 2)).toEqual(sizes);
});

test('macros nest 256 deep', () => {
  const chain = (depth) => `${times(depth, (n) => `<Macro M${n}>\n${n ? `Use M${n - 1}` : 'A'}\n</Macro>\n`).join('')}`;
  expect(load(`${chain(256)}Use M255\n`).config.getContent()).toHaveLength(1);
  expect(brief(failure(`${chain(257)}Use M256\n`))).toBe('TOO_DEEP main.conf:5:1');
});

test('a file past 64 MiB is refused at its Include', () => {
  const folder = plant({ 'main.conf': '\nInclude big\n', big: '' });
  truncateSync(join(folder, 'big'), 2 ** 32);
  expect(brief(errorOf(() => ConfigFiles.load(join(folder, 'main.conf'))))).toBe('TOO_LARGE main.conf:2:1');
});

test('the depth of sections counts across files', () => {
  const nest = (depth, inner) => `${'<A>\n'.repeat(depth)}${inner}\n${'</A>\n'.repeat(depth)}`;
  expect(load({ 'main.conf': nest(200, 'Include a'), a: nest(56, '') }).files).toHaveLength(2);
  expect(brief(failure({ 'main.conf': nest(200, 'Include a'), a: nest(57, '') }))).toBe('TOO_DEEP a:57:1');
});

test('a pattern of many stars does not backtrack for ever', () => {
  expect(load({ 'main.conf': `IncludeOptional ${'*a'.repeat(50)}b`, ['a'.repeat(200)]: '' }).files).toHaveLength(1);
});

test('only the first 1,000 warnings are kept', () => expect(load('A ${X}\n'.repeat(1500)).warnings).toHaveLength(1000));
