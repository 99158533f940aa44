import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ConfigFiles } from '@perltie/config-files';
import { Lock } from '@perltie/replace-file';
import { expect, test } from 'vitest';
import { scratch } from '../../../test/support/scratch.js';

function counters() {
  const folder = scratch();
  for (const name of ['a', 'b']) writeFileSync(join(folder, name), 'Count 0\n');
  writeFileSync(join(folder, 'main'), 'Include a\nInclude b\n');
  const state = () => [
    ...['a', 'b'].map((name) => readFileSync(join(folder, name), 'utf8')),
    readdirSync(folder).length,
  ];
  return { folder, state };
}

test('two processes that edit two files, in opposite orders, lose nothing', { timeout: 60_000 }, async () => {
  const { folder, state } = counters();
  const program = (order) => `
    import { ConfigFiles } from '@perltie/config-files';
    console.log();
    for await (const _ of process.stdin);
    for (let done = 0; done < 30; ) {
      const site = ConfigFiles.load(${JSON.stringify(join(folder, 'main'))});
      try {
        for (const count of site.config.getContent('Count')${order}.map((each) => site.sourceOf(each))) {
          count.setArgument(String(Number(count.getArgument(0)) + 1), 0);
        }
        site.save();
        done++;
      } catch (error) {
        if (error.code !== 'CHANGED_ON_DISK') throw error;
      }
    }`;
  const options = { cwd: import.meta.dirname, stdio: ['pipe', 'pipe', 2] };
  const children = ['', '.toReversed()'].map((order) =>
    spawn(process.execPath, ['--input-type=module', '-e', program(order)], options),
  );
  await Promise.all(children.map((child) => once(child.stdout, 'data')));
  await Promise.all(children.map((child) => (child.stdin.end(), once(child, 'exit'))));
  expect(state()).toEqual(['Count 60\n', 'Count 60\n', 3]);
});

test('a save that cannot get every lock writes nothing, and can be repeated', () => {
  const { folder, state } = counters();
  const site = ConfigFiles.load(join(folder, 'main'));
  for (const count of site.config.getContent('Count')) site.sourceOf(count).setArgument('1', 0);
  const lock = Lock.take(join(folder, 'b'), { timeout: 0 });
  expect(() => site.save()).toThrow(expect.objectContaining({ code: 'LOCKED' }));
  lock.release();
  expect(state()).toEqual(['Count 0\n', 'Count 0\n', 3]);
  site.save();
  expect(state()).toEqual(['Count 1\n', 'Count 1\n', 3]);
});
