import { PassThrough } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { expect, it, vi } from 'vitest';
import { tie, tied, untie } from '@perltie/tie-handle';
import { tieStream } from '@perltie/tie-handle/node';
import { Memory, Printer } from './classes.js';

vi.resetModules();
const other = { ...(await import('@perltie/tie-handle')), ...(await import('@perltie/tie-handle/node')) };

it('lets another installed copy see the separator, the layer and what was read ahead', async () => {
  expect(other.tieStream).not.toBe(tieStream);
  const handle = other.tieHandle(new Memory(Buffer.from('é;\xff\nrest', 'latin1')));
  handle.inputSeparator = ';';
  handle.binmode(':raw');
  expect([handle.readline(), handle.tell()]).toEqual(['é;', 2]);

  const ours = tie(Memory, Buffer.from('a\n\xff', 'latin1'));
  ours.readline();
  expect([...(await buffer(other.toReadable(ours)))]).toEqual([255]);
});

it("does not take another copy's derived hooks for the class's own", () => {
  const stream = new PassThrough();
  class Reader extends other.TieHandle {
    READ = () => 0;
  }
  tieStream(stream, Reader);
  expect(stream.write('not captured')).toBe(true);
});

it('restores a stream that two copies have tied, in either order', () => {
  const stream = new PassThrough();
  const handles = [tieStream(stream, Printer), other.tieStream(stream, Printer)];
  expect(handles.map(tied)).toEqual([expect.any(Printer), expect.any(Printer)]);
  handles.forEach(untie);
  expect(Object.hasOwn(stream, 'write')).toBe(false);
});
