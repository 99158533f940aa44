import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { TieFile, clear, tie, tied, untie } from '@perltie/tie-file';
import { describe, expect, test } from 'vitest';
import { compile } from '../../../test/support/compile.js';
import { scratch } from '../../../test/support/scratch.js';
import { fileWith, numbered, opened, run, textOf, withCode } from './files.js';

const onLinux = process.platform === 'linux';

describe('tie', () => {
  test('creates a missing file, unless told not to or only to read', () => {
    const path = join(scratch(), 'new');
    for (const options of [{ create: false }, { readOnly: true }])
      expect(() => tie(TieFile, path, options)).toThrow(withCode('ENOENT'));
    untie(tie(TieFile, path));
    expect(fs.readFileSync(path, 'utf8')).toBe('');
  });

  test('takes a URL, or a relative path', () => {
    const path = fileWith('a\n');
    expect([pathToFileURL(path), relative('.', path)].map((name) => tie(TieFile, name)[0])).toEqual(['a', 'a']);
    expect(() => tie(TieFile)).toThrow(/needs the path/);
  });

  test('refuses what is not a regular file, without waiting for a pipe', () => {
    const folder = scratch();
    execFileSync('mkfifo', [join(folder, 'pipe')]);
    for (const path of [folder, join(folder, 'pipe'), ...(onLinux ? ['/proc/version'] : [])]) {
      expect(() => tie(TieFile, path, { readOnly: true })).toThrow(withCode('NOT_A_FILE', path));
    }
  });

  test('points to readOnly for a file that may not be written', () => {
    const path = fileWith('a\n');
    fs.chmodSync(path, 0o444);
    fs.chmodSync(dirname(path), 0o755);
    const isRoot = process.getuid() === 0;
    if (isRoot) process.seteuid(65534);
    try {
      expect(() => tie(TieFile, path)).toThrow(withCode('EACCES', 'readOnly'));
      expect(tie(TieFile, path, { readOnly: true })[0]).toBe('a');
    } finally {
      if (isRoot) process.seteuid(0);
    }
  });
});

test('readOnly refuses every change', () => {
  const { lines, saved } = opened('b\na\n', { readOnly: true });
  const changes = [
    (a) => (a[0] = 'x'),
    (a) => (a.length = 5),
    (a) => delete a[0],
    (a) => a.pop(),
    (a) => a.sort(),
    clear,
  ];
  for (const change of changes) expect(() => change(lines)).toThrow(withCode('READ_ONLY'));
  expect([[...lines], saved()]).toEqual([['b', 'a'], 'b\na\n']);
});

describe.runIf(onLinux)('what it takes from the system', () => {
  const measured = `
    const bytesRead = () => Number(/rchar: (\\d+)/.exec(fs.readFileSync('/proc/self/io', 'utf8'))[1]);
    const measure = (action) => { const before = bytesRead(); console.log(action(), bytesRead() - before < 300_000); };`;

  test('using the first lines reads only the start, and appending only the end', () => {
    const { stdout, stderr } = run(
      fileWith(textOf(numbered(500_000))),
      `${measured}
      measure(() => tie(TieFile, path)[10]);
      measure(() => { for (const line of lines) if (line.endsWith('7')) return line; });
      measure(() => { for (const [index, line] of lines.entries()) if (index === 8) return line; });
      measure(() => { const [, second] = lines; return second; });
      measure(() => lines.length);
      measure(() => (lines.push('a'), tied(lines).flush(), lines.at(-1)));`,
    );
    expect(stderr + stdout).toBe('line 10 true\nline 7 true\nline 8 true\nline 1 true\n500000 false\na true\n');
  });

  test('lines that are kept do not keep the file in memory', () => {
    const program = `
      const used = () => (gc(), process.memoryUsage().heapUsed);
      const before = used();
      const matches = lines.filter((line) => line.endsWith('00'));
      untie(lines);
      console.log(used() - before < 3e6, matches.length);`;
    expect(run(fileWith(textOf(numbered(150_000, 'x'.repeat(70)))), program, {}, '--expose-gc').stdout).toBe(
      'true 1499\n',
    );
  });

  test('descriptors are closed by untie, by a failed tie, and when an array is forgotten', () => {
    const { stdout, stderr } = run(
      fileWith('a\n'),
      `const open = () => fs.readdirSync('/proc/self/fd').length;
      const before = open();
      for (let i = 0; i < 5; i++) {
        const other = tie(TieFile, path);
        other.unshift('b');
        tied(other).flush();
        tied(other).reload();
        untie(other);
        try { tie(TieFile, path, { encoding: 'ascii', separator: 'é' }); } catch {}
      }
      const afterUntie = open();
      (() => { for (let i = 0; i < 20; i++) tie(TieFile, path); })();
      for (let i = 0; i < 20 && open() > before; i++) { gc(); await new Promise((done) => setTimeout(done, 10)); }
      fs.writeSync(1, [afterUntie - before, open() <= before, lines[0]].join());`,
      {},
      '--expose-gc',
    );
    expect(stderr + stdout).toBe('0,true,a');
  });
});

test('an iterator sees lines that are added while it runs, and stays finished', () => {
  const { lines } = opened('a\n');
  const iterator = lines.values();
  expect(iterator.next().value).toBe('a');
  lines.push('b');
  expect([[...iterator], lines.push('c'), [...iterator]]).toEqual([['b'], 3, []]);
  expect([[...lines.keys()], [...lines.values.call(['other'])]]).toEqual([[0, 1, 2], ['other']]);
});

test('an iterator throws once the array is untied', () => {
  const { lines } = opened('a\n');
  const iterator = lines.entries();
  untie(lines);
  for (const use of [() => iterator.next(), () => [...lines]]) expect(use).toThrow(withCode('UNTIED'));
});

describe('a subclass', () => {
  test('sees every change in its SPLICE, and every read in its FETCH', () => {
    class Shouting extends TieFile {
      SPLICE(offset, length, ...values) {
        return super.SPLICE(offset, length, ...values.map((value) => value.toUpperCase()));
      }

      FETCH(index) {
        return super.FETCH(index)?.toLowerCase();
      }
    }
    const { lines, saved } = opened('A\n', {}, Shouting);
    lines.push('b');
    lines[0] = 'c';
    lines[3] = 'd';
    expect([lines.pop(), [...lines], saved()]).toEqual(['d', ['c', 'b', ''], 'C\nB\n\n']);
  });

  test('is iterated as far as its FETCHSIZE says', () => {
    class WithoutFooter extends TieFile {
      FETCHSIZE() {
        return super.FETCHSIZE() - 1;
      }
    }
    const { lines } = opened('a\nb\nfooter\n', {}, WithoutFooter);
    expect([[...lines], 2 in lines]).toEqual([['a', 'b'], false]);
  });

  test('sees every save in its flush', async () => {
    const { lines } = opened(
      '',
      {},
      class extends TieFile {
        saves = 0;

        flush() {
          this.saves++;
          super.flush();
        }
      },
    );
    lines.push('a');
    lines.push('b');
    await null;
    expect(tied(lines).saves).toBe(1);
  });

  test('can be exported with no name, and holds only strings', () => {
    const folder = scratch();
    fs.symlinkSync(join(import.meta.dirname, '../../../node_modules'), join(folder, 'node_modules'));
    fs.writeFileSync(
      join(folder, 'main.mts'),
      `import { TieFile, tie, tied } from '@perltie/tie-file';
      export const lines = tie(class extends TieFile {}, 'a', { readOnly: true });
      export const plain: string[] = lines;
      tied(lines).flush();
      // @ts-expect-error A line is a string.
      lines.push(1);`,
    );
    const options = { declaration: true, noEmit: false, skipLibCheck: true, preserveSymlinks: true, types: ['node'] };
    expect(compile([join(folder, 'main.mts')], options)).toBe('');
  });
});
