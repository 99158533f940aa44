import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { TieStdHandle, tie } from '@perltie/tie-std-handle';
import { findProgram } from '../../../test/support/programs.js';
import { temporary } from './folder.js';

const command = (program) => [
  '--input-type=module',
  '-e',
  `import { TieStdHandle, tie, untie } from '@perltie/tie-std-handle'; ${program}`,
];
const start = (program) => spawn(process.execPath, command(program), { cwd: import.meta.dirname });

describe('a process', () => {
  it.each(['', 'process.exit()', 'throw new Error()', "process.kill(process.pid, 'SIGKILL')"])(
    'that ends with "%s" loses nothing it printed',
    (ending) => {
      const path = temporary();
      const program = `tie(TieStdHandle, '>', ${JSON.stringify(path)}).say('kept'); ${ending}`;
      spawnSync(process.execPath, command(program), { cwd: import.meta.dirname });
      expect(readFileSync(path, 'utf8')).toBe('kept\n');
    },
  );

  // Touching process.stdin or process.stdout makes the descriptor non-blocking.
  it('answers line by line on a non-blocking stdin, and leaves stdout open', async () => {
    const child = start(`
      process.stdin;
      const [input, out] = [tie(TieStdHandle, '<', 0), tie(TieStdHandle, '>', 1)];
      out.say('ready');
      for (const line of input) out.printf('%d %s', input.tell(), line);
      try { input.seek(0); } catch (error) { out.say(error.code); }
      untie(out);
      console.log('done');`);
    const answer = async () => String(await once(child.stdout, 'data'));
    expect(await answer()).toBe('ready\n');
    child.stdin.write(Buffer.of(0xe2));
    await setTimeout(30);
    child.stdin.write(Buffer.of(0x82, 0xac, 10));
    expect(await answer()).toBe('4 €\n');
    child.stdin.end('b');
    expect(await text(child.stdout)).toBe('5 bESPIPE\ndone\n');
  });

  it('waits for a slow reader of a non-blocking stdout', async () => {
    const child = start(`
      process.stdout;
      console.error('about to print');
      tie(TieStdHandle, '>', 1).print('é'.repeat(2e6));
      process.exit();`);
    const output = once(child.stderr, 'data')
      .then(() => setTimeout(100))
      .then(() => text(child.stdout));
    expect((await output) === 'é'.repeat(2e6)).toBe(true);
  });

  it('gets EPIPE when the reader has gone', async () => {
    const child = start(`
      tie(TieStdHandle, '<', 0).eof();
      try { tie(TieStdHandle, '>', 1).say('y'); } catch (error) { console.error(error.code); }`);
    await once(child.stdout.destroy(), 'close');
    child.stdin.end();
    expect(await text(child.stderr)).toBe('EPIPE\n');
  });
});

describe.skipIf(!findProgram('mkfifo'))('a FIFO', () => {
  const fifo = () => {
    const path = temporary();
    execFileSync('mkfifo', [path]);
    return path;
  };

  it('carries lines from another process', () => {
    const path = fifo();
    start(`const out = tie(TieStdHandle, '>>', ${JSON.stringify(path)}); for (let n = 0; n < 2e4; n++) out.say(n);`);
    expect(tie(TieStdHandle, '<', path).readlines()).toEqual(Array.from({ length: 2e4 }, (_, n) => `${n}\n`));
  });

  class OwnRead extends TieStdHandle {
    READ(...args) {
      return super.READ(...args);
    }
  }

  it.each([TieStdHandle, OwnRead])('keeps what was read ahead when it is also written to', (Class) => {
    const pipe = tie(Class, '+<', fifo());
    pipe.print('a\nb\n');
    expect([pipe.readline(), pipe.say('c'), pipe.readline(), pipe.readline()]).toEqual(['a\n', true, 'b\n', 'c\n']);
  });
});
