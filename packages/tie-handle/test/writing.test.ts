import { describe, expect, it } from 'vitest';
import { TieHandle, tie, tieHandle, tied } from '@perltie/tie-handle';
import { Memory, Printer, Source, withCode } from './classes.js';

const written = (handle, encoding = 'utf8') => tied(handle).data.toString(encoding);

describe('a class with WRITE', () => {
  it.each([[Infinity], [1], [3]])('prints when a write takes at most %d bytes', (size) => {
    const out = tie(Memory, '', [size]);
    expect([out.print('é', 1, null, undefined, 2n), out.say('😀'), out.printf('%03d', 7)]).toEqual([true, true, true]);
    expect([out.write('€'), out.write(Uint8Array.of(65, 66).subarray(1))]).toEqual([3, 1]);
    expect(written(out)).toBe('é12😀\n007€B');
  });

  it('uses the separators in print and say, but not in printf or write', () => {
    const out = tie(Memory);
    Object.assign(out, { fieldSeparator: ',', outputSeparator: ';' });
    out.print('a', ['b', 'c'], 'd');
    out.say('e', 'f');
    out.printf('%s%s', 'g', 'h');
    out.write('i');
    expect(written(out)).toBe('a,b,c,d;e,f\nghi');
  });

  it('prints bytes as they are', () => {
    const out = tie(Memory);
    out.say('é', Uint8Array.of(255));
    expect(written(out, 'hex')).toBe('c3a9ff0a');
  });

  it('is told how far it got when WRITE stops taking bytes', () => {
    expect(() => tie(Memory, '', [2, 0]).print('hello')).toThrow('Memory.WRITE returned 0 after taking 2 of 5 bytes');
  });

  it.each([undefined, true, -1, 1.5, NaN, '5', Promise.resolve(5)])('refuses %s as a count', (count) => {
    expect(() => tieHandle({ WRITE: () => count }).print('hello')).toThrow(withCode('BAD_COUNT'));
  });

  it('may add to the bytes and return the larger count', () => {
    const out = tie(
      class extends Memory {
        WRITE(bytes, length, offset) {
          return super.WRITE(Buffer.concat([Buffer.from('> '), bytes.subarray(offset)]), length + 2, 0);
        }
      },
    );
    expect(out.write('a')).toBe(1);
    expect(written(out)).toBe('> a');
  });

  it('refuses to write what is neither text nor bytes', () => {
    expect(() => tie(Memory).write(5)).toThrow('write needs a string or a Uint8Array, not number');
  });
});

describe('a class with only PRINT', () => {
  it('gets say and printf, with separators and newline', () => {
    const out = tie(Printer);
    out.fieldSeparator = '-';
    out.say('a', 'b');
    out.printf('%.1f', 2);
    expect(tied(out).text).toBe('a-b\n2.0');
  });

  it('gets the items unchanged, and passes on a false', () => {
    const item = {};
    expect(tieHandle({ PRINT: (first) => first !== item }).print(item)).toBe(false);
  });
});

describe('binmode', () => {
  it.each([
    [undefined, 'e90a'],
    [':raw', 'e90a'],
    [':bytes', 'e90a'],
    [':encoding(ISO-8859-1)', 'e90a'],
    [':raw:utf8', 'c3a90a'],
    [':crlf', 'c3a90d0a'],
    [':crlf :raw', 'e90a'],
    [':encoding(UTF-16BE)', '00e9000a'],
    [':raw:encoding(UTF-16LE):crlf', 'e9000d000a00'],
  ])('%s writes %s and reads it back', (layer, hex) => {
    const file = tie(Memory);
    file.binmode(layer);
    file.say('é');
    expect(written(file, 'hex')).toBe(hex);
    file.seek(0);
    expect([file.getc(), file.getc(), file.seek(0), file.readline()]).toEqual(['é', '\n', true, 'é\n']);
  });

  it('refuses a character that the encoding lacks, and writes nothing', () => {
    const out = tie(Memory);
    out.binmode();
    expect(() => out.print('a€')).toThrow('Wide character U+20AC');
    expect(written(out)).toBe('');
  });

  it('refuses an unknown layer and keeps the old one', () => {
    const out = tie(Memory);
    expect(() => out.binmode(':raw:gzip')).toThrow(withCode('BAD_LAYER'));
    expect(out.write('é')).toBe(2);
  });

  it('leaves unknown layers to a BINMODE of the class, and still applies known ones', () => {
    const layers = [];
    const out = tieHandle({ BINMODE: (layer) => void layers.push(layer), WRITE: (_, length) => length });
    expect([out.binmode(':gzip'), out.write('é'), out.binmode(), out.write('é')]).toEqual([true, 2, true, 1]);
    expect(layers).toEqual([':gzip', ':raw']);
  });
});

describe('a missing hook', () => {
  class Empty extends TieHandle {}

  it.each(
    Object.entries({
      ...{ print: 'WRITE', say: 'WRITE', printf: 'WRITE', write: 'WRITE' },
      ...{ read: 'READ', getc: 'READ', readline: 'READ', readlines: 'READ', eof: 'READ' },
      ...{ seek: 'SEEK', tell: 'TELL', fileno: 'FILENO', open: 'OPEN', close: 'CLOSE' },
    }),
  )('is named by %s', (method, hook) => {
    expect(() => tie(Empty)[method]('')).toThrow(`Can't locate object method "${hook}" via package "Empty"`);
  });

  it('is worked round if it is a stub, and left to complain if that cannot be done', () => {
    const READLINE = Object.assign(() => expect.unreachable('stub called'), { stub: true });
    expect(tieHandle(Object.assign(new Source('a\nb'), { READLINE })).readlines()).toEqual(['a\n', 'b']);
    expect(() => tieHandle({ READLINE }).readline()).toThrow('stub called');
  });
});
