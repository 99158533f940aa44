import { appendFileSync, closeSync, existsSync, fstatSync, openSync, readFileSync, readSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { pipeline } from 'node:stream/promises';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { toReadable, toWritable } from '@perltie/tie-handle/node';
import { TieStdHandle, retain, tie, tied, untie } from '@perltie/tie-std-handle';
import { temporary } from './folder.js';

const system = vi.hoisted(() => ({ hasProc: true }));
vi.mock('node:fs', async (original) => {
  const fs = await original();
  const hidden = (path) => !system.hasProc && String(path).startsWith('/proc/');
  return { ...fs, readFileSync: (path, options) => fs.readFileSync(hidden(path) ? '' : path, options) };
});
afterEach(() => void (system.hasProc = true));

const failsWith = (action, code, message = '') =>
  expect(action).toThrow(expect.objectContaining({ code, message: expect.stringContaining(message) }));
const contents = (path) => readFileSync(path, 'utf8');

describe('a file', () => {
  it('can be opened later, reopened, and closed twice', () => {
    const path = temporary();
    const file = tie(TieStdHandle);
    expect(file.fileno()).toBeUndefined();
    file.open('> :encoding(latin1)', path);
    file.say('é');
    file.open('>>', path);
    file.say('é');
    file.close();
    file.close();
    expect(readFileSync(path, 'hex')).toBe('e90ac3a90a');
  });

  it('keeps a byte-order mark and CR LF, so that a copy is exact', () => {
    const file = tie(TieStdHandle, '<', temporary('\ufeffé\r\n😀'));
    expect([file.readline(), file.tell(), file.getc(), file.tell()]).toEqual(['\ufeffé\r\n', 7, '😀', 11]);
  });

  it('can be followed as it grows', () => {
    const path = temporary('a\n');
    const file = tie(TieStdHandle, '<', path);
    expect([...file, file.eof()]).toEqual(['a\n', true]);
    appendFileSync(path, 'b\n');
    expect([...file]).toEqual(['b\n']);
  });

  it('has positions past 32 bits', () => {
    const file = tie(TieStdHandle, '<', temporary('a'));
    file.seek(2 ** 33);
    expect([file.getc(), file.tell()]).toEqual([undefined, 2 ** 33]);
  });

  it('is closed by untie, once nothing retains it', () => {
    const file = tie(TieStdHandle, '>', temporary());
    const [fd, reference] = [file.fileno(), retain(file)];
    tied(file).UNTIE = () => {};
    untie(file);
    expect(fstatSync(fd).isFile()).toBe(true);
    reference.release();
    failsWith(() => fstatSync(fd), 'EBADF');
  });

  it('is only ever named by a path', () => {
    const path = `${temporary()} |`;
    tie(TieStdHandle, '>', path).print('x');
    expect(contents(path)).toBe('x');
    failsWith(() => tie(TieStdHandle, '<', '-'), 'ENOENT');
  });
});

describe('an error', () => {
  it('names a missing file, a folder and a bad descriptor', () => {
    const path = temporary();
    failsWith(() => tie(TieStdHandle, '+<', path), 'ENOENT', path);
    failsWith(() => tie(TieStdHandle, '<', tmpdir()).readline(), 'EISDIR', tmpdir());
    failsWith(() => tie(TieStdHandle, '<', 9999), 'EBADF', 'descriptor 9999');
  });

  it('names a bad mode or layer before any file is touched', () => {
    const path = temporary('a\nb\n');
    const file = tie(TieStdHandle, '<', path);
    file.readline();
    for (const mode of ['w', '', '-|', '<<', `>${path}`, '>&', undefined]) {
      failsWith(() => file.open(mode, path), 'BAD_MODE');
    }
    failsWith(() => tie(TieStdHandle, '<'), 'BAD_MODE', 'needs a path or a descriptor');
    failsWith(() => tie(TieStdHandle, '>:gzip', path), 'BAD_LAYER', ':gzip');
    expect([file.readline(), contents(path)]).toEqual(['b\n', 'a\nb\n']);
  });

  it('names the direction that the mode forbids', () => {
    const path = temporary('a');
    failsWith(() => tie(TieStdHandle, '<', path).print('x'), 'EBADF', `'${path}' is open only for input`);
    failsWith(() => tie(TieStdHandle, '>>', path).readline(), 'EBADF', 'only for output');
  });

  it.each('print printf write readline getc eof tell binmode'.split(' '))('follows %s after close', (method) => {
    const file = tie(TieStdHandle, '+<', temporary('a\nb\n'));
    file.readline();
    file.close();
    failsWith(() => file[method](''), 'EBADF', 'closed');
  });

  it.skipIf(!existsSync('/dev/full'))('comes from the very print that finds the disk full', async () => {
    failsWith(() => tie(TieStdHandle, '>', '/dev/full').print('x'), 'ENOSPC', '/dev/full');
    const [from, to] = [tie(TieStdHandle, '<', temporary('x')), tie(TieStdHandle, '>', '/dev/full')];
    await expect(pipeline(toReadable(from), toWritable(to))).rejects.toMatchObject({ code: 'ENOSPC' });
    expect([from.fileno(), to.fileno()]).toEqual([undefined, undefined]);
  });
});

describe.each([true, false])('an adopted descriptor (with /proc: %s)', (hasProc) => {
  it('goes on from where its owner stopped', () => {
    system.hasProc = hasProc;
    const path = temporary('skip a\nb\nc\n');
    const fd = openSync(path, 'r+');
    readSync(fd, Buffer.alloc(5));
    const file = tie(TieStdHandle, '+<', fd);
    expect([file.readline(), file.tell(), file.print('B'), file.readline()]).toEqual(['a\n', 7, true, '\n']);
    untie(file);
    expect(contents(path)).toBe('skip a\nB\nc\n');
    failsWith(() => fstatSync(fd), 'EBADF');
  });

  it.each(['>&', '>>&'])('takes turns with its owner, truncates nothing, and stays open in mode %s', (mode) => {
    system.hasProc = hasProc;
    const path = temporary();
    const fd = openSync(path, 'w');
    writeSync(fd, '1');
    const file = tie(TieStdHandle, mode, fd);
    file.print('2');
    writeSync(fd, '3');
    expect([file.tell(), file.print('4')]).toEqual([3, true]);
    untie(file);
    writeSync(fd, '5');
    closeSync(fd);
    expect(contents(path)).toBe('12345');
  });

  it.each([
    ['a', '>'],
    ['a', '>>'],
    ['r+', '>>'],
  ])('appends when opened as %s and adopted as %s', (flags, mode) => {
    system.hasProc = hasProc;
    const path = temporary('old');
    const file = tie(TieStdHandle, mode, openSync(path, flags));
    file.print('new');
    expect([file.tell(), contents(path)]).toEqual([6, 'oldnew']);
  });
});

describe('a subclass', () => {
  const flip = (bytes) => bytes.map((byte) => byte ^ 0x55);
  class Cipher extends TieStdHandle {
    seen = 0;

    WRITE(bytes, length, offset) {
      return super.WRITE(flip(bytes), length, offset);
    }

    READ(bytes, length, offset) {
      const count = super.READ(bytes, length, offset);
      bytes.set(flip(bytes.subarray(offset, offset + count)), offset);
      this.seen += count;
      return count;
    }
  }

  it('that overrides WRITE and READ sees every byte, once', () => {
    const path = temporary();
    const file = tie(Cipher, '+>', path);
    file.say('é1');
    file.printf('%d\n', 23);
    file.write('4\n5');
    file.seek(0);
    const results = [file.eof(), file.getc(), file.readline(), file.read(1)[0], file.tell(), ...file];
    expect(results).toEqual([false, 'é', '1\n', 50, 5, '3\n', '4\n', '5']);
    expect([tied(file).seen, String(flip(readFileSync(path)))]).toEqual([10, 'é1\n23\n4\n5']);
  });

  it('may mix inherited hooks inside its own', () => {
    class Framed extends TieStdHandle {
      starts = [];

      READLINE() {
        this.starts.push(this.TELL());
        const body = Buffer.alloc(Number(super.READLINE() ?? 0));
        return body.toString('utf8', 0, this.READ(body, body.length, 0)) || undefined;
      }
    }
    const file = tie(Framed, '<', temporary('3\na\nb2\ncd'));
    expect([file.eof(), ...file, tied(file).starts]).toEqual([false, 'a\nb', 'cd', [0, 5, 9]]);
    tied(file).SEEK(5, 0);
    expect(file.readline()).toBe('cd');
  });

  it('that overrides OPEN has its fields by the time it is called', () => {
    class Suffixed extends TieStdHandle {
      #suffix = '.log';

      constructor(mode, path, heading) {
        super(mode, path);
        if (heading) this.PRINT(heading);
      }

      OPEN(mode, path) {
        super.OPEN(mode, path + this.#suffix);
      }
    }
    const path = temporary();
    failsWith(() => tie(Suffixed, '<', path), 'ENOENT', `${path}.log`);
    tie(Suffixed, '>', path, 'head ').print('body');
    expect([existsSync(path), contents(`${path}.log`)]).toEqual([false, 'head body']);
  });

  it('that overrides CLOSE can still print when untie closes', () => {
    class Footer extends TieStdHandle {
      CLOSE() {
        this.PRINT('end');
        super.CLOSE();
      }
    }
    const path = temporary();
    untie(tie(Footer, '>', path));
    expect(contents(path)).toBe('end');
  });
});
