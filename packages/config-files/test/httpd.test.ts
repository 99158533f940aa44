import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ConfigFiles } from '@perltie/config-files';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runs } from '../../../test/support/runs.js';
import { MODULE_FOLDER, PREAMBLE, ask, loadModules, program, shapeOf, version } from './httpd.js';
import { attempt, plant } from './servers.js';

const env = { FROM_ENV: 'env', a: 'lower', EMPTY: '', WORDS: 'x y' };
const defines = ['GIVEN'];

/** Checks that we and httpd both refuse `text`, or find the same files and tree. Returns whether it was accepted. */
function expectAgreement(text, files = {}, folder = undefined) {
  folder = plant({ ...files, 'main.conf': `${PREAMBLE}Include tested.conf\n` }, folder);
  plant({ 'tested.conf': `${text.replaceAll('FOLDER', folder)}\n` }, folder);
  const { refusal, ...theirs } = ask(folder, 'main.conf', { defines, env });
  let site;
  const error = attempt(() => (site = ConfigFiles.load(join(folder, 'main.conf'), { env, defines, version })));
  const ours = error ? {} : { files: site.files, tree: shapeOf(site.config) };
  expect(ours, JSON.stringify({ text, files, refusal, ours: error?.message })).toEqual(theirs);
  return !error;
}

const when = (tag) => `<${tag}>\nSetEnv held 1\n</${tag.split(' ')[0]}>`;

describe.skipIf(!program)('includes', () => {
  const names = [
    'a.conf',
    'B.conf',
    'b.conf',
    '10.conf',
    '9.conf',
    '.dot.conf',
    'é.conf',
    '😀.conf',
    '～.conf',
    'a b.conf',
  ];
  const paths = [
    ...[...names, '[x].conf', '{a,b}.conf', 'a-.conf', 'a.conf~', 'back\\slash'].map((name) => `d/${name}`),
    ...['one/x.conf', 'one/.y', 'one/deep/x.conf', 'two/x.conf', 'two/z.conf', '.hid/x.conf'].map(
      (path) => `t/${path}`,
    ),
    'links/real.conf',
    'mixed/good.conf',
  ];
  const files = {
    ...Object.fromEntries(paths.map((path, index) => [path, `SetEnv file ${index}\n`])),
    empty: null,
    'links/file.conf': { link: '../d/a.conf' },
    'links/folder': { link: '../t/two' },
    'mixed/dangling.conf': { link: 'nowhere' },
    'circle/self': { link: 'self' },
  };
  const patterns = String.raw`d d/ d/* d/*.conf d/?.conf d/??.conf d/[a-c].conf d/[!a].conf d/[^a].conf d/[]a].conf d/.*
    d/[.]* d/?dot.conf d/{a,b}.conf d/{a,B}.conf d/[x].conf d/\[x].conf d/\[x\]* d/a[-].conf d/a[a-].conf d/[c-a]* d/[a
    d/[a* d/back\slash d/back\\\\s* "d/a b.conf" d/a?b.conf t t/* t/*/ t/*/x.conf t/*/z.conf t/**/x.conf t/*/*/x.conf
    t/.*/x.conf */*/x.conf t/one/../two t/*/../two/x.conf ./d//a.conf FOLDER/d/a.conf FOLDER/t/t* empty empty/* none
    none/* none/x d/none* d/a.conf/ d/a.conf/x d/a.conf/* links links/* links/*/x.conf links/folder/*
    links/folder/../real.conf mixed mixed/* mixed/dangling.conf circle/self`.match(/"[^"]*"|\S+/g);

  test.each(patterns)('%s', (pattern) => {
    const folder = plant(files);
    for (const name of ['Include', 'IncludeOptional']) expectAgreement(`${name} ${pattern}`, {}, folder);
  });

  test('random patterns', () => {
    const folder = plant(files);
    const piece = fc.constantFrom(...'**??[]!^-.abB9x\\', '.conf', '[a-b]');
    for (const pieces of fc.sample(fc.array(piece, { minLength: 1, maxLength: 5 }), runs(60))) {
      const pattern = pieces.join('');
      if (pattern !== '..') expectAgreement(`IncludeOptional "d/${pattern.replaceAll('\\', '\\\\')}"`, {}, folder);
    }
  });

  test.each([
    'Include d/a.conf\nInclude d/a.conf',
    'ServerRoot FOLDER/t\nInclude one/x.conf\nServerRoot FOLDER/d/\nInclude a.conf',
    'ServerRoot FOLDER/none',
    '<VirtualHost *:80>\nServerName a\n<Directory /a>\ninclude t/two\n</Directory>\n</VirtualHost>',
    '<IfDefine !ONCE>\nDefine ONCE\nInclude tested.conf\n</IfDefine>\nSetEnv a 1',
    'Include tested.conf',
    'Include d/a.conf d/b.conf',
    'Include d/a.conf # comment',
    'Include',
  ])('%j', (text) => void expectAgreement(text, files));

  test('a section ends in the file that it starts in', () => {
    expect(expectAgreement('Include a\n</Directory>', { a: '<Directory /a>\n' })).toBe(false);
    expect(expectAgreement('<Directory /a>\nInclude a', { a: '</Directory>\n' })).toBe(false);
    expect(expectAgreement('Include a\nSetEnv b 1', { a: '<IfDefine GIVEN>\n<Directory /a>\nSetEnv a 1' })).toBe(true);
  });

  test('includes nest 128 deep', () => {
    // main.conf includes tested.conf, which is the first level.
    const chain = (depth) =>
      Object.fromEntries(Array.from({ length: depth - 1 }, (_, n) => [n, n < depth - 2 ? `Include ${n + 1}` : '']));
    expect([128, 129].map((depth) => expectAgreement('Include 0', chain(depth)))).toEqual([true, false]);
  });
});

describe.skipIf(!program)('variables, conditions and macros', () => {
  test.each([
    'SetEnv a ${FROM_ENV}-${from_env}-${NONE}-${map:key}-${}-$FROM_ENV-${FROM_ENV',
    'Define FROM_ENV own\nSetEnv a ${from_env}\nUnDefine FROM_ENV\nSetEnv a ${FROM_ENV}',
    'Define A 1\nUnDefine a\nSetEnv a ${A}${a}\n' + when('IfDefine A'),
    'Define A 1\nDefine A ""\nDefine A\nDefine B ""\nSetEnv a ${A}${B}',
    'Define D $\nDefine A ${D}{FROM_ENV}\nSetEnv a ${A}\nSetEnv b ${${a}}\nSetEnv c \\${a}',
    'SetEnv ${WORDS}\nSetEnv a "${WORDS}"\n${EMPTY}\n${EMPTY} SetEnv b ${EMPTY}',
    'Define N SetEnv\n${N} a 1\nDefine T Directory\n<${T} /a>\n${N} b 2\n</Directory>',
    'Define O "<Directory /a>"\nDefine C </Directory>\n${O}\nSetEnv a 1\n${C}',
    'Define O "<Directory /a>"\n<IfDefine NO>\n${O}\n</Directory>\n</IfDefine>',
    'Define D "Define X 1"\n${D}\nSetEnv a ${X}',
    'Define Q \'"a\'\nSetEnv a ${Q} b"',
    'Define R "$& $1"\nSetEnv a "${R}"',
    '<Directory /a>\nDefine X 1\nSetEnv a 1\n</Directory>\nSetEnv a ${X}',
    'Define a:b 1',
    'Define A 1 2',
    'UnDefine GIVEN\n' + when('IfDefine GIVEN'),
    'Error stop here',
    '<IfDefine NO>\nError stop\nInclude none\nUse None\n<Any thing\n</Any>\n</IfDefine>',
    '<IfDefine NO>\n<Any>\n</IfDefine>',
    '<IfDefine NO>',
    '<IfDefine GIVEN>\nSetEnv a 1',
    '<IfDefine GIVEN>\n</IfDefine> # comment',
    '<IfDefine NO>\n</IfDefine> # comment',
    '<IfDefine GIVEN>\n<Directory /a\n</Directory>\n</IfDefine>',
    '<Directory /a>\n<IfDefine GIVEN>',
    ...['GIVEN', 'given', '!GIVEN', '! NO', '"!NO"', '!"GIVEN"', 'FROM_ENV', 'GIVEN NO', '!'].map((test) =>
      when(`IfDefine ${test}`),
    ),
    ...['env_module', 'mod_env.c', 'mod_env', 'MOD_ENV.C', 'event.c', 'mod_mpm_event.c', '!mod_ssl.c'].map((test) =>
      when(`IfModule ${test}`),
    ),
    `${when('IfModule mod_dir.c')}\n${loadModules('dir')}${when('IfModule mod_dir.c')}`,
    ...['main.conf', '!main.conf', 'none', 'FOLDER', '*.conf', 'main.conf/'].map((test) => when(`IfFile ${test}`)),
    ...['2.4', `= ${version}`, '!= 2', '> 2.4', '>= 2.4.999', '< 2.10', '!< 3', '<= 2.', '~ ^2\\.4', '= /^2.2/']
      .concat('!~ 9$', '>=2.4', '! 2.4', '> 2.x', '= 2 4')
      .map((test) => when(`IfVersion ${test}`)),
    '<Macro M $a $ab>\nSetEnv $a "$ab-$abc"\n</Macro>\nUse m 1 "$a 2"\nUSE M 3 4',
    '<Macro M @a %b ${c} $(d)>\nSetEnv %b${c}$(d) @a\n</Macro>\nUse M "x \\"y\\" \\\\z" 1 2 3',
    '<Macro M $off>\n$off SetEnv a 1\n</Macro>\nUse M #\nUse M ""',
    '<Macro M>\nSetEnv a ${X}\n</Macro>\nDefine X 1\nUse M\nDefine X 2\nUse M',
    '<Macro M $n>\nSetEnv a ${V_$n}\n</Macro>\nDefine V_1 one\nUse M 1',
    '<Macro Open $d>\n<Directory $d>\n</Macro>\n<Macro Close>\n</Directory>\n</Macro>\nUse Open /a\nSetEnv a 1\nUse Close',
    '<Macro Open>\n<IfDefine NO>\n</Macro>\nUse Open\nSetEnv a 1\n</IfDefine>\nSetEnv b 1',
    '<Macro Make $n>\n<Macro $n $v>\nSetEnv $n $v\n</Macro>\n</Macro>\nUse Make Made\nUse Made 1',
    '<Macro M>\nSetEnv a 1\n</Macro>\n<Macro m>\nSetEnv a 2\n</Macro>\nUse M',
    '<Macro M /IgnoreEmptyArgs $a>\nSetEnv a x$a\n</Macro>\nMacroIgnoreBadNesting\nUse M ""',
    '<Macro M>\n</Macro>\nUndefMacro m\nUse M',
    '<Macro M $a>\n</Macro>\nUse M',
    '<Macro M $a $a>\n</Macro>',
    '<Macro M>\nUse N\n</Macro>\n<Macro N>\nUse M\n</Macro>\nUse M',
    '<Macro M>',
    'UndefMacro M',
  ])('%j', (text) => void expectAgreement(text));

  test('each module goes by the same names', () => {
    const wanted = /^mod_(?!mpm_|unique_id|ident)(.*)\.so$/;
    const names = readdirSync(MODULE_FOLDER).flatMap((file) => wanted.exec(file)?.[1] ?? []);
    // Those that others link against come first.
    const ordered = new Set(['proxy', 'dav', 'cache', 'session', 'ldap', 'dbd', 'authn_core', ...names]);
    const builtIn = ['core', 'http', 'so', 'watchdog', 'log_config', 'logio', 'version', 'unixd', 'mpm_event'];
    const tests = [...names, ...builtIn]
      .flatMap((name) => [`${name}_module`, `mod_${name}.c`, `${name}.c`, `util_${name}.c`, `${name}_core.c`])
      .map((name) => `<IfModule ${name}>\nSetEnv held ${name}\n</IfModule>\n`);
    const loaded = [...ordered].filter((name) => existsSync(`${MODULE_FOLDER}/mod_${name}.so`));
    expect(expectAgreement(loadModules(loaded.join(' ')) + tests.join(''))).toBe(true);
  });

  test('random servers', () => {
    const name = fc.constantFrom('A', 'a', 'B', 'GIVEN', 'FROM_ENV');
    const word = fc.oneof(
      fc.constantFrom('1', '"x y"', '$p', 'z$p'),
      name.map((each) => `"\${${each}}."`),
    );
    const condition = fc.oneof(
      fc.tuple(fc.constantFrom('', '!'), name).map(([not, each]) => `IfDefine ${not}${each}`),
      fc.constantFrom('IfModule mod_dir.c', 'IfModule !dir_module', 'IfFile f1', 'IfVersion > 2.2'),
    );
    // A file or macro of some level refers only to those of lower levels, so there is no loop.
    const body = (level, depth = 2) => {
      const lower = fc.nat(Math.max(level - 1, 0));
      const kinds = [
        word.map((value) => `SetEnv v ${value}`),
        fc.tuple(name, word).map(([each, value]) => `Define ${each} ${value}`),
        name.map((each) => `UnDefine ${each}`),
        fc.constantFrom('# comment', '', loadModules('dir'), 'SetEnv \\\n  continued 1'),
      ];
      if (level)
        kinds.push(
          lower.map((n) => `Include f${n}`),
          lower.map((n) => `IncludeOptional f[0-${n}]`),
        );
      if (level) kinds.push(fc.tuple(lower, fc.constantFrom('1', 'q', '$p')).map(([n, value]) => `Use M${n} ${value}`));
      if (depth) {
        const tag = fc.oneof(condition, fc.constant('If true'));
        const section = ([open, inner]) => `<${open}>\nSetEnv in 1\n${inner}\n</${open.split(' ')[0]}>`;
        kinds.push(fc.tuple(tag, body(level, depth - 1)).map(section));
      }
      return fc.array(fc.oneof(...kinds), { minLength: 1, maxLength: 5 }).map((lines) => lines.join('\n'));
    };
    const servers = fc.sample(fc.tuple(body(0), body(1), body(0), body(1), body(2), body(2)), runs(60));
    const accepted = servers.filter(([f0, f1, m0, m1, ...top]) =>
      expectAgreement(`<Macro M0 $p>\n${m0}\n</Macro>\n<Macro M1 $p>\n${m1}\n</Macro>\n${top.join('\n')}`, {
        f0: `${f0}\n`,
        f1: `${f1}\n`,
      }),
    );
    expect(accepted.length).toBeGreaterThan(servers.length / 2);
  });
});
