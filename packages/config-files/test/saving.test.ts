import { chmodSync, chownSync, linkSync, lstatSync, readFileSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { statSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { ConfigFiles, Directive, NamedSection } from '@perltie/config-files';
import { describe, expect, test } from 'vitest';
import { apache, brief, errorOf, load, plant } from './servers.js';

const FILES = {
  'main.conf': 'Define PORT 80\nListen   ${PORT}\nInclude enabled/*\n',
  'available/a': '# A\r\n<VirtualHost *:${PORT}>\r\n\tServerName  old\r\n</VirtualHost>',
  'enabled/a': { link: '../available/a' },
  'enabled/b': 'Timeout 5\n',
};

function open(files = FILES) {
  const site = load(files);
  const path = (name) => join(dirname(site.files[0]), name);
  const edit = (name, value) => site.sourceOf(site.config.get(name)).setArgument(value, 0);
  return { site, path, edit, text: (name) => readFileSync(path(name), 'utf8'), host: site.config.get('VirtualHost') };
}

describe('the resolved tree', () => {
  test.each([
    ['setArgument', ({ host }) => host.get('ServerName').setArgument('new', 0)],
    ['setArgument on a tag', ({ host }) => host.setArgument('*:81')],
    ['addElement', ({ site }) => site.config.addElement(new Directive('A'))],
    ['setContent', ({ host }) => host.setContent([])],
    ['removeElement', ({ site, host }) => site.config.removeElement(host)],
    ['a removal from a source', ({ site, host }) => site.sourceOf(host).removeElement(host.get('ServerName'))],
    ['a comment', ({ host }) => (host.comment = 'new')],
    ['a move into a source', ({ site, host }) => site.sourceOf(site.config).addElement(host)],
    ['a move into a new section', ({ host }) => new NamedSection('A', 'b', host.getContent())],
    ['an edit of `consumed`', ({ site }) => site.consumed.get('Define').setArgument('81', 1)],
  ])('refuses %s, and points to sourceOf', (_, change) => {
    const opened = open();
    const before = `${opened.site.config}`;
    expect(errorOf(() => change(opened))).toMatchObject({
      code: 'READ_ONLY',
      message: expect.stringMatching(/sourceOf/),
    });
    expect([`${opened.site.config}`, opened.site.save()]).toEqual([before, []]);
  });
});

describe('sourceOf', () => {
  test('gives the element as it is written, and always the same one', () => {
    const { site, host, path } = open();
    expect(site.sourceOf(host).getArgument()).toBe('*:${PORT}');
    expect(site.sourceOf(host.get('ServerName')).parent).toBe(site.sourceOf(host));
    expect(site.sourceOf(path('enabled/a'))).toBe(site.sourceOf(host).parent);
    expect(site.sourceOf(site.config)).toBe(site.sourceOf(path('main.conf')));
  });

  test('finds a file by any path that leads to it', () => {
    const { site, host, path } = open({ ...FILES, unread: '' });
    for (const name of [path('available/a'), relative('.', path('enabled/a'))]) {
      expect(site.sourceOf(name)).toBe(site.sourceOf(host).parent);
    }
    for (const name of [path('unread'), path('enabled'), '']) expect(() => site.sourceOf(name)).toThrow(RangeError);
  });

  test('reaches into conditions and macros, and to the Use', () => {
    const { site, text } = open('<Macro M $a>\n<IfDefine !X>\nA $a 1\n</IfDefine>\n</Macro>\nUse M x\nUse M y\n');
    const second = site.config.getContent('A')[1];
    site.sourceOf(second).setArgument('2', 1);
    site.sourceOf(site.includerOf(second)).setArgument('z', 1);
    site.save();
    expect(text('main.conf')).toBe('<Macro M $a>\n<IfDefine !X>\nA $a 2\n</IfDefine>\n</Macro>\nUse M x\nUse M z\n');
  });

  test('still finds an element after lines were added above it, and after a save', () => {
    const { site, edit, text } = open('A 1\nB 2\n');
    const root = site.sourceOf(site.config);
    root.setContent([new Directive('New'), ...root.getContent()]);
    site.save();
    edit('B', '3');
    site.save();
    expect(text('main.conf')).toBe('New\nA 1\nB 3\n');
  });

  test('a file that is reached by two paths has one tree', () => {
    const { site, text } = open({ 'main.conf': 'Include a\nInclude b', a: 'A 1\nB 1\n', b: { link: 'a' } });
    site.sourceOf(site.config.getContent('A')[0]).setArgument('2', 0);
    site.sourceOf(site.config.getContent('B')[1]).setArgument('3', 0);
    expect(site.save()).toHaveLength(1);
    expect(text('a')).toBe('A 2\nB 3\n');
  });

  test('refuses what has no source', () => {
    const { site } = open('Define OPEN "<A b>"\nDefine CLOSE </A>\n${OPEN}\n${CLOSE}\n');
    expect(brief(errorOf(() => site.sourceOf(site.config.get('A'))))).toBe('NO_SOURCE main.conf:3:1');
    expect(() => site.sourceOf('other.conf')).toThrow(RangeError);
    for (const foreign of [undefined, {}, new Directive('A'), apache.parse('A').get('A'), open().host]) {
      expect(() => site.sourceOf(foreign)).toThrow(/^sourceOf needs/);
    }
  });
});

describe('save', () => {
  test('writes only what changed, through the link, and keeps layout, mode and owner', () => {
    const { site, host, path, edit, text } = open();
    chmodSync(path('available/a'), 0o640);
    if (process.getuid() === 0) chownSync(path('available/a'), 1234, 4321);
    const { mode, uid, gid } = statSync(path('available/a'));
    const untouched = statSync(path('enabled/b')).ino;
    site.sourceOf(host.get('ServerName')).setArgument('new', 0);
    edit('Timeout', '6');
    edit('Timeout', '5');

    expect(site.save()).toEqual([path('enabled/a')]);
    expect(text('available/a')).toBe(FILES['available/a'].replace('old', 'new'));
    expect(lstatSync(path('enabled/a')).isSymbolicLink()).toBe(true);
    expect(statSync(path('available/a'))).toMatchObject({ mode, uid, gid });
    expect(statSync(path('enabled/b')).ino).toBe(untouched);
    expect(site.save()).toEqual([]);
  });

  test('keeps the encoding', () => {
    const { site, edit, path } = open({ 'main.conf': Buffer.from('\ufeffA é\r\n', 'utf16le') });
    edit('A', 'è');
    site.save();
    expect(readFileSync(path('main.conf'), 'utf16le')).toBe('\ufeffA è\r\n');
  });

  test('writes both files when an element moves between them', () => {
    const { site, host, text } = open();
    site.sourceOf(host).addElement(site.sourceOf(site.config.get('Timeout')));
    expect(site.save()).toHaveLength(2);
    expect([text('enabled/b'), text('enabled/a')]).toEqual(['', expect.stringContaining('\tTimeout 5\r\n')]);
  });

  test.each([
    ['rewritten with as many bytes', (path) => plant({ b: 'Timeout 9\n' }, path('enabled'))],
    ['removed', (path) => rmSync(path('enabled/b'))],
    [
      'turned into a link',
      (path) => {
        renameSync(path('enabled/b'), path('moved'));
        plant({ b: { link: '../moved' } }, path('enabled'));
      },
    ],
  ])('writes nothing if an edited file was %s, even before sourceOf', (_, change) => {
    const { site, path, edit, text } = open();
    change(path);
    edit('Listen', '81');
    edit('Timeout', '6');
    expect(errorOf(() => site.save()).problems.map(brief)).toEqual(['CHANGED_ON_DISK b:1:1']);
    expect(text('main.conf')).toBe(FILES['main.conf']);
  });

  test('leaves alone a file that only somebody else has changed', () => {
    const { site, path, edit, text } = open();
    site.sourceOf(path('enabled/b'));
    plant({ b: 'Timeout 9\n' }, path('enabled'));
    edit('Listen', '81');
    expect([site.save(), text('enabled/b')]).toEqual([[path('main.conf')], 'Timeout 9\n']);
  });

  test('if one file cannot be written, none is, and the edits wait for another try', () => {
    const { site, path, edit, text } = open();
    linkSync(path('enabled/b'), path('twin'));
    edit('Listen', '81');
    edit('Timeout', '6');
    expect(() => site.save()).toThrow(/hard links/);
    expect(text('main.conf')).toBe(FILES['main.conf']);
    expect(readdirSync(path('.')).sort()).toEqual(['available', 'enabled', 'main.conf', 'twin']);
    rmSync(path('twin'));
    expect(site.save()).toHaveLength(2);
  });
});

describe('with a root', () => {
  function openCopy(main, more = () => ({})) {
    const outer = plant({ secret: 'Outside 1\n', 'copy/etc/main.conf': '', 'copy/srv/a': 'Inside 1\n' });
    const root = join(outer, 'copy');
    plant({ 'etc/main.conf': main.replaceAll('OUTER', outer), ...more(outer) }, root);
    return { outer, root, load: (options = {}) => ConfigFiles.load('/etc/main.conf', { root, ...options }) };
  }

  test('absolute paths and links lead into it, for saving too', () => {
    const { root, load } = openCopy('ServerRoot /srv\nInclude a\nInclude /etc/link', () => ({
      'etc/link': { link: '/srv/a' },
    }));
    const site = load();
    expect(site.files).toEqual(['/etc/main.conf', '/srv/a', '/etc/link']);
    site.sourceOf(site.config.getContent()[1]).setArgument('2', 0);
    site.save();
    expect(readFileSync(join(root, 'srv/a'), 'utf8')).toBe('Inside 2\n');
  });

  test('a main file that is named with the root in front gives all paths that way', () => {
    const { root } = openCopy('Include /srv/a');
    const main = join(root, 'etc/main.conf');
    expect(ConfigFiles.load(main, { root }).files).toEqual([main, join(root, 'srv/a')]);
  });

  test.each([
    'OUTER/secret',
    '../../secret',
    '/../secret',
    'absolute',
    'relative',
    'up/secret',
    'up/sec*',
    '../../sec*',
  ])('%s does not lead out of it', (path) => {
    const links = (outer) => ({
      'etc/absolute': { link: join(outer, 'secret') },
      'etc/relative': { link: '../../secret' },
      'etc/up': { link: '../..' },
    });
    const { load } = openCopy(`IncludeOptional ${path}\n<IfFile ${path}>\nSeen\n</IfFile>`, links);
    expect(load().config.getContent()).toEqual([]);
  });

  test('nor does the envFile', () => {
    const { outer, load } = openCopy('', (outer) => ({ 'etc/envvars': `. ${outer}/secret` }));
    for (const envFile of ['/etc/envvars', join(outer, 'secret')]) {
      expect(errorOf(() => load({ envFile })).code).toBe('MISSING_FILE');
    }
  });

  test('nor does a link that appears before the save', () => {
    const { outer, root, load } = openCopy('Include /srv/a');
    const site = load();
    site.sourceOf(site.config.get('Inside')).setArgument('2', 0);
    renameSync(join(root, 'srv'), join(outer, 'moved'));
    plant({ srv: { link: join(outer, 'moved') } }, root);
    expect(errorOf(() => site.save()).code).toBe('CHANGED_ON_DISK');
    expect(readFileSync(join(outer, 'moved/a'), 'utf8')).toBe('Inside 1\n');
  });
});
