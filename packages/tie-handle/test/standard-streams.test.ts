import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { setImmediate } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { tieStream } from '@perltie/tie-handle/node';
import { TieHandle, tied, untie } from '@perltie/tie-handle';
import { scratch } from '../../../test/support/scratch.js';
import { Memory, Source } from './classes.js';

class Lines extends TieHandle {
  constructor(...lines) {
    super();
    this.lines = lines;
  }

  READLINE() {
    return this.lines.shift();
  }
}

const command = (program) => [
  '--input-type=module',
  '-e',
  `import { once } from 'node:events';
  import { stdin } from 'node:process';
  import { createInterface } from 'node:readline/promises';
  import { PassThrough } from 'node:stream';
  import { text } from 'node:stream/consumers';
  import { pipeline } from 'node:stream/promises';
  import { TieHandle, untie } from '@perltie/tie-handle';
  import { tieStream } from '@perltie/tie-handle/node';
  class Lines extends TieHandle {
    constructor(...lines) { super(); this.READLINE = () => lines.shift(); }
  }
  class Broken extends TieHandle { PRINT() { throw new Error('out of ink'); } }
  ${program}`,
];
const cwd = import.meta.dirname;
const run = (program, options) => spawnSync(process.execPath, command(program), { cwd, encoding: 'utf8', ...options });

describe('a PRINT that throws under console.log', () => {
  it.each([
    ['stdout', 'log', ''],
    ['stderr', 'error', ''],
    ['stdout', 'log', 'process.exit()'],
    ['stderr', 'error', 'process.exit()'],
  ])('is reported once, on %s with console.%s and the ending "%s"', (stream, method, ending) => {
    const { stderr, stdout, status } = run(`
      tieStream(process.${stream}, Broken);
      console.${method}('one');
      console.${method}('two');
      ${ending}`);
    expect(stderr.match(/\[HOOK_FAILED\] TieWarning: .*Broken threw: out of ink\n.*PRINT/g)).toHaveLength(1);
    expect([stdout, status, /\bone\n|two/.test(stderr)]).toEqual(['', 0, false]);
  });
});

describe('a tied process.stdin', () => {
  const everyReader = `
    const readers = [
      () => text(stdin),
      async () => { let all = ''; for await (const line of createInterface({ input: stdin })) all += line + '\\n'; return all; },
      async () => { let all = ''; stdin.on('data', (chunk) => (all += chunk)); await once(stdin, 'end'); return all; },
      async () => { const out = new PassThrough(); await pipeline(stdin, out); return text(out); },
      () => text(stdin.pipe(new PassThrough())),
      async () => {
        let all = '';
        const take = () => { for (let chunk; (chunk = stdin.read()); ) all += chunk; };
        await once(stdin.on('readable', take), 'end');
        stdin.off('readable', take);
        return all;
      },
    ];
    for (const read of readers) {
      const input = tieStream(stdin, Lines, 'a\\n', 'é\\n');
      process.stdout.write(await read());
      untie(input);
    }
    process.stdout.write(await text(stdin));`;

  it.each(['pipe', 'file'])('feeds every kind of reader, and then gives the real %s back', (kind) => {
    const path = join(scratch(), 'input');
    writeFileSync(path, 'real');
    const fd = openSync(path, 'r');
    const { stdout, stderr } = run(everyReader, kind === 'pipe' ? { input: 'real' } : { stdio: [fd, 'pipe', 'pipe'] });
    closeSync(fd);
    expect([stdout, stderr]).toEqual([`${'a\né\n'.repeat(6)}real`, '']);
  });

  it.each(['before', 'after'])(
    'answers the questions of an interface made %s, and lets the process end',
    async (when) => {
      const steps = [
        'const terminal = createInterface({ input: stdin });',
        "tieStream(stdin, Lines, 'Ann\\n', '7\\n');",
      ];
      const child = spawn(
        process.execPath,
        command(`
      ${(when === 'before' ? steps : steps.toReversed()).join('')}
      console.log(await terminal.question(''), await terminal.question(''));
      terminal.close();`),
        { cwd },
      );
      expect(await Promise.all([text(child.stdout), once(child, 'exit')])).toEqual(['Ann 7\n', [0, null]]);
    },
  );
});

describe('a tied input stream', () => {
  it('passes bytes from READ, and decodes them if asked', async () => {
    const [bytes, decoded] = [Readable.from([]), new PassThrough().setEncoding('utf8')];
    tieStream(bytes, Source, [0, 255, 10], [2]);
    tieStream(decoded, Source, 'é€', [1]);
    expect([[...(await buffer(bytes))], await decoded.toArray()]).toEqual([
      [0, 255, 10],
      ['é', '€'],
    ]);
  });

  it('asks the class for nothing until someone reads, and a listener carries on with the real input', async () => {
    const stream = new PassThrough().end('real');
    const input = tieStream(stream, Lines, 'a', 'b');
    await setImmediate();
    expect([input.readline(), tied(input).lines]).toEqual(['a', ['b']]);
    let all = '';
    stream.on('data', (chunk) => {
      all += chunk;
      untie(input);
    });
    await once(stream, 'end');
    expect(all).toBe('breal');
  });

  it('ends a loop that outlives the tie', async () => {
    const stream = new PassThrough();
    const input = tieStream(stream, Lines, 'a', 'b');
    const chunks = [];
    for await (const chunk of stream) {
      chunks.push(String(chunk));
      untie(input);
    }
    expect([chunks, stream.destroyed]).toEqual([['a'], false]);
  });

  it('gives its readers what a hook throws', async () => {
    const error = new Error('from the hook');
    const broken = (hooks) => {
      const stream = Readable.from([]);
      tieStream(stream, { TIEHANDLE: () => hooks });
      return stream;
    };
    const hooks = {
      READ() {
        throw error;
      },
    };
    await expect(text(broken(hooks))).rejects.toBe(error);
    expect(await once(broken(hooks).resume(), 'error')).toEqual([error]);
    await expect(text(broken({}))).rejects.toMatchObject({ code: 'MISSING_HOOK' });
  });

  it.each([
    [0, 1],
    [1, 0],
  ])('can be nested, and untied in the order %d, %d', async (first, second) => {
    const stream = new PassThrough().end('real');
    const names = Reflect.ownKeys(stream);
    const handles = ['outer', 'inner'].map((line) => tieStream(stream, Lines, line));
    untie(handles[first]);
    expect(await text(stream)).toBe(first ? 'outer' : 'inner');
    untie(handles[second]);
    expect([Reflect.ownKeys(stream), await text(stream)]).toEqual([names, 'real']);
  });

  it('is only written to, if it is a duplex and the class can write', async () => {
    const stream = new PassThrough();
    stream.write('real');
    const handle = tieStream(stream, Memory, 'ours');
    stream.end('taken');
    expect([await text(stream), String(tied(handle).data)]).toEqual(['real', 'taken']);
  });
});
