import { Buffer } from 'node:buffer';
import { TieError } from '@perltie/tie';
import type { Settings } from '../options.js';
import { UTF16BE, UTF16LE, UTF8, type Encoding } from './encodings.js';

/** How many bytes from the start of a file `detect` wants to see. */
export const HEAD_SIZE = 1024;

const MARK = '\uFEFF';
const UTF32_MARKS = ['fffe0000', '0000feff'];

/** The encoding whose byte-order mark the bytes start with. */
export function markedEncoding(bytes: Buffer): Encoding | undefined {
  return [UTF8, UTF16LE, UTF16BE].find((encoding) => bytes.subarray(0, 3).indexOf(encoding.encode(MARK)) === 0);
}

/** Much of UTF-16 is also valid UTF-8, with a zero beside each letter, and would be misread without an error. */
function unmarkedUtf16(head: Buffer): string | undefined {
  const zeros = [0, 0];
  head.forEach((byte, index) => byte || zeros[index % 2]++);
  const mostly = (here: number, there: number): boolean => here > Math.max(1, head.length / 8, there * 8);
  if (mostly(zeros[1], zeros[0])) return 'utf16le';
  return mostly(zeros[0], zeros[1]) ? 'utf16be' : undefined;
}

/** The encoding of a file that starts with `head`, and the byte-order mark that it has or is to get, which may be empty. */
export function detect(head: Buffer, { path, encoding, separator, marksNewFile }: Settings): [Encoding, mark: Buffer] {
  const refuse = (reason: string): never => {
    throw new TieError('BAD_ENCODING', `'${path}' ${reason}`);
  };
  if (UTF32_MARKS.includes(head.toString('hex', 0, 4))) refuse('is in UTF-32, an encoding that is not supported');
  const marked = markedEncoding(head) ?? (marksNewFile && !head.length ? encoding : undefined);
  if (marked) return [marked, marked.encode(MARK)];
  const likely = !encoding && !separator?.includes('\0') && unmarkedUtf16(head);
  if (likely)
    refuse(`looks like UTF-16 from line 1 on, but has no byte-order mark: set the encoding option to '${likely}'`);
  return [encoding ?? UTF8, Buffer.alloc(0)];
}
