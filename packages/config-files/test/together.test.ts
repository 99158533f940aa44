import { ConfigGeneric } from '@perltie/config-files';
import { ConfigTieWrapper, tie, tied, toPlain } from '@perltie/config-tie-wrapper';
import { expect, test } from 'vitest';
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
