import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { load } from './servers.js';

test('changes() lists what save() would write, and writes nothing', () => {
  const site = load({ 'main.conf': 'Timeout 300\nInclude a\n', a: Buffer.from('# é\r\nTimeout 30', 'latin1') });
  const path = site.files[1];
  const timeout = site.sourceOf(site.config.getLast('Timeout'));
  site.sourceOf(site.files[0]);
  expect(site.changes()).toEqual([]);

  timeout.setArgument('60', 0);
  expect(site.changes()).toEqual([{ path, before: '# é\r\nTimeout 30', after: '# é\r\nTimeout 60' }]);
  expect(readFileSync(path, 'latin1')).toBe('# é\r\nTimeout 30');
  expect([site.save(), site.changes()]).toEqual([[path], []]);

  timeout.setArgument('90', 0);
  expect(site.changes()[0].before).toBe('# é\r\nTimeout 60');
});

test('a clone of a resolved element can be edited and put into a file', () => {
  const site = load({ 'main.conf': 'Define P 80\n<VirtualHost *:${P}>\n  Include a\n</VirtualHost>\n', a: '  A 1\n' });
  const copy = site.config.get('VirtualHost').clone();
  copy.get('A').setArgument('2', 0);
  site.sourceOf(site.files[0]).addElement(copy);
  const [{ before, after }] = site.changes();
  expect(after).toBe(`${before}<VirtualHost *:80>\n  A 2\n</VirtualHost>\n`);
  expect(`${site.config.clone()}`).toBe(`${site.config}`);
});
