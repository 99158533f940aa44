import { inspect } from 'node:util';
import { runInNewContext } from 'node:vm';
import { buildSync } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { retain, tie, tieHandle, tied, untie } from '@perltie/tie-handle';
import { Memory, withCode } from './classes.js';

describe('a handle', () => {
  it('refuses every use after untie, lines read ahead included, but can still be logged', () => {
    const file = tie(Memory, 'a\nb\n');
    file.readline();
    expect(inspect(file)).toBe('[Handle tied to Memory]');
    untie(file);
    const methods = 'print say printf write read getc readline readlines eof seek tell fileno binmode open close';
    for (const method of methods.split(' ')) expect(() => file[method](''), method).toThrow(withCode('UNTIED'));
    expect([tied(file), inspect(file)]).toEqual([undefined, '[Handle, untied]']);
  });

  it('is untied by disposal, and its hooks may use it until then', () => {
    const seen = [];
    const out = tieHandle({
      PRINT: (text) => void seen.push(text),
      UNTIE: (count) => out.print(`untie ${count}`),
      DESTROY: () => seen.push('destroy'),
    });
    const reference = retain(out);
    out[Symbol.dispose]();
    expect(seen).toEqual(['untie 1']);
    reference.release();
    expect(seen).toEqual(['untie 1', 'destroy']);
  });

  it('works on a frozen literal with no prototype', () => {
    const queue = [];
    const pipe = tieHandle(
      Object.freeze({
        __proto__: null,
        WRITE: (bytes, length) => (queue.push(...bytes), length),
        READ: (bytes) => (queue.length ? ((bytes[0] = queue.shift()), 1) : 0),
      }),
    );
    pipe.printf('%s\n%d', 'é', 1);
    expect([pipe.eof(), pipe.readline(), pipe.getc(), pipe.eof()]).toEqual([false, 'é\n', '1', true]);
  });

  it('runs with nothing but the text codecs of a browser', () => {
    const { outputFiles } = buildSync({
      entryPoints: [`${import.meta.dirname}/../src/index.ts`],
      bundle: true,
      write: false,
      platform: 'browser',
      globalName: 'perltie',
    });
    const use = `
      let held = [];
      const pipe = perltie.tieHandle({
        WRITE: (bytes, length) => (held = bytes, length),
        READ: (bytes) => (bytes.set(held), held.length),
      });
      pipe.printf('%5.1f€\\n', 2.25);
      pipe.readline()`;
    expect(runInNewContext(outputFiles[0].text + use, { TextEncoder, TextDecoder })).toBe('  2.2€\n');
  });
});
