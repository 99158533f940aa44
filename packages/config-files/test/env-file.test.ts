import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ConfigFiles } from '@perltie/config-files';
import { describe, expect, test } from 'vitest';
import { findProgram } from '../../../test/support/programs.js';
import { brief, failure, linesOf, load, plant } from './servers.js';

const sh = findProgram('dash', 'sh');
const MAIN = 'A "${A}"\n';
const env = { GIVEN: '/etc/apache2-two.tar.gz', EMPTY: '' };

test
  .skipIf(!sh)
  .each([
    'export A=1',
    'A=1',
    'A=1; export A B',
    'export A\nA=1 # comment',
    'export B=1 A=x#y=z',
    'export A=1\nunset A\nA=2',
    'set -a\nA=1',
    'set -a; set +a; A=1',
    'A=1 true\nexport A',
    'B="x  y"; export A=$B',
    'export "A=x y"',
    `export A='$GIVEN'" $GIVEN \\$ \\a '"\\ \\$$`,
    'export A=a\\\nb',
    'export A=${NONE:-a b}${EMPTY:-c}${EMPTY-d}${GIVEN:+e}${EMPTY:+f}${EMPTY+g}${NONE:-${GIVEN}}',
    ': ${A:=1}; : "${A:=2}"; export A',
    'export A="${GIVEN#*/} ${GIVEN##*/} ${GIVEN%.*} ${GIVEN%%.*} ${GIVEN#x} ${GIVEN##"/etc"}"',
    'if [ "${GIVEN##/etc/apache2-}" != "${GIVEN}" ] ; then\n S="-${GIVEN##/etc/apache2-}"\nelse\n S=\nfi\nexport A=/run$S',
    'if [ -n "$EMPTY" ]; then A=1; elif test -z $NONE; then if false; then A=2; else A=3; fi; else A=4; fi; export A',
    'if ! [ ! a = b ]; then export A=1; else export A=2; fi',
    '[ -n $NONE ] && export A=1 || export A=2',
    '[ -d FOLDER/more ] &&\n export A=1 || export A=2',
    'B=1 && export A=$B',
    '[ -f FOLDER/more ] && . FOLDER/more\nexport A=$MORE',
    'if [ -r FOLDER/none ]; then . FOLDER/none; fi; export A=1',
    'export A=1\n[ -e FOLDER ] && return\nexport A=2',
    'umask 022 >/dev/null 2>&1\nf() { return; }\ncase x in a|b) B=1;; (*) B=2;; esac\nexport A=1',
  ])('%j sets what a shell sets', (script) => {
  const folder = plant({ 'main.conf': MAIN, more: 'MORE=more\n' });
  const envFile = join(plant({ envvars: script.replaceAll('FOLDER', folder) }, folder), 'envvars');
  const printed = execFileSync(sh, ['-c', '. "$0"; /usr/bin/env', envFile], { env, encoding: 'utf8' });
  const { config } = ConfigFiles.load(join(folder, 'main.conf'), { env, envFile });
  expect(`${config.get('A')}`).toBe(/^A=(.*)$/m.exec(printed)?.[1] ?? '${A}');
});

describe('what only a shell could tell', () => {
  test.each([
    'export A=$(id -un)',
    'export A="x`id -un`"',
    'export A=$((1 + (2)))',
    'B=$(echo ")"); export A=x$B',
    'export A=~/logs',
    'export A=${#GIVEN}',
    'export A=1\nif grep -q x y; then A=2; fi',
    'export A=1\ncase $B in x) A=2;; esac',
    'for A in 1 2; do export A; done',
    'grep -q x y && return\nexport A=1',
  ])('%j leaves the variable as written, with a warning', (envvars) => {
    const site = load({ 'main.conf': MAIN, envvars });
    expect([`${site.config}`, site.warnings.map(brief)]).toEqual([MAIN, ['UNDECIDED main.conf:1:4']]);
  });

  test.each(['eval "$B"', '. $(dirname x)/more', 'export $(cat more)'])('%j is passed over, with a warning', (line) => {
    expect(load({ 'main.conf': '', envvars: `\n${line}\nB=1\n` }).warnings.map(brief)).toEqual([
      'UNDECIDED envvars:2:1',
    ]);
  });

  test('no command is run', () => {
    const mark = join(plant({}), 'mark');
    const envvars = `touch ${mark}\nB=$(touch ${mark})\n: > ${mark}\nexport A=1\n`;
    expect([linesOf({ 'main.conf': MAIN, envvars }), existsSync(mark)]).toEqual([['A "1"'], false]);
  });
});

test('the file overrides the environment, and does not change it', () => {
  const given = Object.freeze({ A: 'given', B: 'given', C: 'given' });
  const files = { 'main.conf': 'V ${A} ${B} ${C}', envvars: '\ufeffA=file\r\nunset B\r\n' };
  expect(linesOf(files, { env: given })).toEqual(['V file ${B} given']);
});

test('APACHE_ARGUMENTS defines names', () => {
  const main = ['A', 'B', 'C'].map((name) => `<IfDefine ${name}>\n${name}\n</IfDefine>\n`).join('');
  expect(linesOf({ 'main.conf': main, envvars: "export APACHE_ARGUMENTS='-D A -DB -f x-DC'" })).toEqual(['A', 'B']);
});

describe("other systems' flags", () => {
  const conditions = ['A', 'B', 'C', 'EXTENDED_STATUS'].map((name) => `<IfDefine ${name}>\n${name}\n</IfDefine>\n`);
  const main = `${conditions.join('')}<IfModule mod_ssl.c>\nssl\n</IfModule>\n`;

  test.each([
    ['OPTIONS="-D A -DB"', ['A', 'B']],
    ['OPTIONS=-D A -DB\nLANG=C', ['A', 'B']],
    ['OPTIONS=-f conf/other.conf', []],
    ['APACHE2_OPTS="-D A"\nAPACHE2_OPTS="${APACHE2_OPTS} -D B"\nAPACHE2_OPTS+=" -D C"', ['A', 'B', 'C']],
    ['APACHE_SERVER_FLAGS="A -DB -D C"', ['A', 'B', 'C']],
    ['APACHE_MODULES="dir ssl"\nAPACHE_EXTENDED_STATUS="on"\nAPACHE_CONF_INCLUDE_FILES=""', ['EXTENDED_STATUS', 'ssl']],
  ])('%j gives %j', (envvars, expected) => {
    expect(linesOf({ 'main.conf': main, envvars })).toEqual(expected);
    expect(load({ 'main.conf': main, envvars }).warnings).toEqual([]);
  });

  test('an inherited OPTIONS is not for httpd', () => {
    const files = { 'main.conf': main, envvars: 'if false; then OPTIONS=; fi' };
    expect(linesOf(files, { env: { OPTIONS: '-DA' } })).toEqual([]);
  });

  test.each(['OPTIONS="$(cat flags)"', 'APACHE_CONF_INCLUDE_FILES=local.conf'])('%j gets a warning', (envvars) => {
    expect(load({ 'main.conf': main, envvars }).warnings.map(brief)).toEqual(['UNDECIDED envvars:1:1']);
  });
});

test('APACHE_CONFDIR is the folder of the file, unless it is given', () => {
  const root = plant({ 'etc/apache2-two/main.conf': MAIN, 'etc/apache2-two/envvars': 'export A=$APACHE_CONFDIR' });
  const value = (env) =>
    `${ConfigFiles.load('/etc/apache2-two/main.conf', { root, env, envFile: '/etc/apache2-two/envvars' }).config.get('A')}`;
  expect([value({}), value({ APACHE_CONFDIR: '/x' })]).toEqual(['/etc/apache2-two', '/x']);
});

test.each([
  ['\nA="open\n', 'UNCLOSED_QUOTE envvars:2:1'],
  ['if true; then\nA=1', 'UNCLOSED_SECTION envvars:2:1'],
  ['\n. /no/such/file\n', 'MISSING_FILE envvars:2:1'],
  ['. "$APACHE_CONFDIR/envvars"', 'LOOP envvars:1:1'],
  ['cat <<END\nA=1\nEND', 'BAD_DIRECTIVE envvars:1:1'],
  ['('.repeat(10_000), 'TOO_DEEP envvars:1:1'],
  ['${A:-'.repeat(10_000), 'TOO_DEEP envvars:1:1'],
  [`A=x;${'A=$A$A;'.repeat(40)}`, 'TOO_LARGE envvars:1:1'],
])('fault %# is refused with its place', (envvars, expected) => {
  expect(brief(failure({ 'main.conf': '', envvars }))).toBe(expected);
});
