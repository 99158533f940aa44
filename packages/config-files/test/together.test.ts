import { ConfigGeneric } from '@perltie/config-files';
import { readAs } from '@perltie/config-schema';
import { ConfigTieWrapper, tie, tied, toPlain } from '@perltie/config-tie-wrapper';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { brief, errorOf, load } from './servers.js';

const FILES = {
  'main.conf': 'Define PORT 80\nListen ${PORT}\nInclude sites/*\n<IfDefine NO>\nListen none\n</IfDefine>\n',
  'sites/a': '<VirtualHost *:${PORT}>\n  ServerName a\n</VirtualHost>\nKeepAlive off\n',
  'sites/b': '<Macro Site $n>\n<VirtualHost *:443>\n  servername $n\n</VirtualHost>\n</Macro>\nUse Site b\n',
};
const FAULTY = { ...FILES, 'sites/c': 'Define P 8o\n  Listen ${P}\n' };

test('the view shows the resolved tree, and leads back to the source', () => {
  const site = load(FILES);
  const view = tie(ConfigTieWrapper, { config: site.config });
  expect(toPlain(view)).toEqual({
    Listen: '80',
    VirtualHost: { '*:80': { ServerName: 'a' }, '*:443': { servername: 'b' } },
    KeepAlive: 'off',
  });
  const host = view.VirtualHost['*:80'];
  expect(errorOf(() => host.ServerName.setArgument('new', 0)).code).toBe('READ_ONLY');
  expect(() => site.sourceOf(host)).toThrow(/tied\(view\)/);
  expect(site.sourceOf(tied(host)).get('ServerName')).toBe(site.sourceOf(host.ServerName));
});

test('a spec marks it, and places each problem in its own file', () => {
  const spec = String.raw`
    MultiDirective Listen /^\d+$/
    SingleDirective KeepAlive /./
    <NamedSection VirtualHost>
      SingleDirective ServerName /./
    </NamedSection>`;
  const parser = new ConfigGeneric(spec, { dialect: 'apache' });
  const { config } = load(FILES);
  parser.verify(config);
  expect(toPlain(tie(ConfigTieWrapper, { config })).Listen).toEqual(['80']);

  const { problems } = errorOf(() => parser.verify(load({ ...FAULTY, 'sites/d': 'KeepAlive on' }).config));
  expect(problems.map(brief)).toEqual(['ARGUMENT_MISMATCH c:2:10', 'REPEATED_ELEMENT d:1:1']);
  expect(problems[1].message).toMatch(/on line 4 of .*sites\/a$/);
});

test('readAs reads it across files', () => {
  const Host = z.object({ ServerName: z.string() });
  const Server = z.object({ Listen: z.array(z.int()), keepAlive: z.boolean(), VirtualHost: z.array(Host) });
  expect(readAs(load(FILES).config, Server)).toEqual({
    Listen: [80],
    keepAlive: false,
    VirtualHost: [{ ServerName: 'a' }, { ServerName: 'b' }],
  });
  expect(errorOf(() => readAs(load(FAULTY).config, Server)).problems.map(brief)).toEqual(['BAD_VALUE c:2:10']);
});

test.each([
  ['A ${LONG} x', '1:11'],
  ['A 1 ${TWO} x', '1:12'],
  ['A ${NONE} 1 x', '1:13'],
  ['A x ${TWO}', '1:3'],
  ['A 1 ${BAD} 2', '1:5'],
  ['A 1 \\\n  ${LONG} \\\n x', '3:2'],
  ['<Macro M $a>\n  A $a ${LONG} x\n</Macro>\nUse M 1234567\n', '2:16'],
  ['  ${LINE}', '1:3'],
])('a problem in %j is placed where it is written', (text, place) => {
  const { config } = load(text, { env: { LONG: '123456789012', TWO: '1 2', NONE: '', BAD: '1 x', LINE: 'A 1 x' } });
  const { problems } = errorOf(() => readAs(config, z.object({ A: z.array(z.int()) })));
  expect(problems.map(brief)).toEqual([`BAD_VALUE main.conf:${place}`]);
});

test('so is a warning', () => {
  const { warnings } = load('A ${LONG} # note\n B ${QUOTE}', { env: { LONG: '123456789012', QUOTE: '"' } });
  expect(warnings.map(brief)).toEqual(['INLINE_COMMENT main.conf:1:11', 'UNCLOSED_QUOTE main.conf:2:2']);
});
