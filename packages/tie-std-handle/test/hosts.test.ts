import { execFileSync } from 'node:child_process';
import { Stats, closeSync, openSync, symlinkSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { TieStdHandle, tie } from '@perltie/tie-std-handle';
import { compile } from '../../../test/support/compile.js';
import { scratch } from '../../../test/support/scratch.js';
import { temporary } from './folder.js';

it('knows a pipe where isFIFO and isSocket are always false, as on Windows', () => {
  const path = temporary();
  execFileSync('mkfifo', [path]);
  const fd = openSync(path, 'r+');
  onTestFinished(() => {
    vi.restoreAllMocks();
    closeSync(fd);
  });
  for (const name of ['isFIFO', 'isSocket']) vi.spyOn(Stats.prototype, name).mockReturnValue(false);
  writeSync(fd, 'a\nb\n');
  const pipe = tie(TieStdHandle, '<&', fd);
  expect([pipe.readline(), pipe.tell()]).toEqual(['a\n', 2]);
  expect(() => pipe.seek(0)).toThrow(/it is a pipe/);
});

it("reports bad input as BAD_ENCODING where the global TypeError is not Node's, as under Jest", () => {
  const file = tie(TieStdHandle, '<:encoding(UTF-8)', temporary(Buffer.of(255, 10)));
  onTestFinished(() => void vi.unstubAllGlobals());
  vi.stubGlobal('TypeError', class extends Error {});
  expect(() => file.readline()).toThrow(expect.objectContaining({ code: 'BAD_ENCODING' }));
});

it('lets a project that emits declarations export anonymous subclasses and mixins', () => {
  const folder = scratch();
  symlinkSync(join(import.meta.dirname, '../../../node_modules'), join(folder, 'node_modules'));
  writeFileSync(
    join(folder, 'main.mts'),
    `import { TieHandle, TieStdHandle, tie } from '@perltie/tie-std-handle';
    export const handle = tie(class extends TieHandle {});
    export const file = tie(class extends TieStdHandle { count = 0; }, '<', 0);
    export const Loud = <Base extends new (...args: any[]) => TieStdHandle>(base: Base) =>
      class extends base {
        override PRINT(...items: unknown[]): void { super.PRINT(items.join('').toUpperCase()); }
      };
    export const LoudFile = Loud(TieStdHandle);
    export const Paragraphs = () => class extends TieHandle { constructor() { super(); this.inputSeparator = ''; } };`,
  );
  const options = { declaration: true, noEmit: false, skipLibCheck: true, preserveSymlinks: true };
  expect(compile([join(folder, 'main.mts')], options)).toBe('');
});
