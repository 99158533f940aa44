import { Buffer } from 'node:buffer';
import { TieError } from '@perltie/tie';
import type { FileSettings } from '../options.js';
import { UTF16BE, UTF16LE, UTF8, type Encoding } from './encodings.js';

/** How many bytes from the start of a file `detect` wants to see. */
export const HEAD_SIZE = 1024;

const MARK = '\uFEFF';
const UTF32_MARKS = ['fffe0000', '0000feff'];

/** The encoding whose byte-order mark the bytes start with. */
export function markedEncoding(bytes: Buffer): Encoding | undefined {
  return [UTF8, UTF16LE, UTF16BE].find((encoding) => bytes.subarray(0, 3).indexOf(encoding.encode(MARK)) === 0);
}

/** The high bytes of Latin, Greek, Cyrillic, Hebrew, Arabic and Thai letters in UTF-16. Other text hardly has them. */
const HIGH_BYTES = [0x00, 0x03, 0x04, 0x05, 0x06, 0x0e];
const LF = 0x0a;

/** Whether the bytes look like UTF-16 in which the high byte is the first (0) or the second (1) of each pair. */
function looksLikeUtf16(head: Buffer, high: 0 | 1): boolean {
  let [here, there, lineEnds, nulls] = [0, 0, 0, 0];
  for (let at = 0; at + 1 < head.length; at += 2) {
    const [upper, lower] = [head[at + high], head[at + 1 - high]];
    if (HIGH_BYTES.includes(upper)) here++;
    if (HIGH_BYTES.includes(lower)) there++;
    if (!upper && lower === LF) lineEnds++;
    if (!upper && !lower) nulls++;
  }
  if (here > Math.max(1, head.length / 8, there * 8)) return true;
  // In any script, the line ends give it away.
  return !nulls && lineEnds * 2 > head.filter((byte) => byte === LF).length;
}

/** Much of UTF-16 is also valid UTF-8, and would be misread without an error. */
function unmarkedUtf16(head: Buffer): string | undefined {
  if (!HIGH_BYTES.some((byte) => head.includes(byte))) return undefined;
  if (looksLikeUtf16(head, 1)) return 'utf16le';
  return looksLikeUtf16(head, 0) ? 'utf16be' : undefined;
}

/** The encoding of a file that starts with `head`, and the byte-order mark that it has or is to get, which may be empty. */
export function detect(head: Buffer, settings: FileSettings, separator = ''): [Encoding, mark: Buffer] {
  const { path, encoding, marksNewFile } = settings;
  const refuse = (reason: string): never => {
    throw new TieError('BAD_ENCODING', `'${path}' ${reason}`);
  };
  if (UTF32_MARKS.includes(head.toString('hex', 0, 4))) refuse('is in UTF-32, an encoding that is not supported');
  const marked = markedEncoding(head) ?? (marksNewFile && !head.length ? encoding : undefined);
  if (marked) return [marked, marked.encode(MARK)];
  const isExpected = HIGH_BYTES.some((byte) => separator.includes(String.fromCharCode(byte)));
  const likely = !encoding && !isExpected && unmarkedUtf16(head);
  if (likely)
    refuse(`looks like UTF-16 from line 1 on, but has no byte-order mark: set the encoding option to '${likely}'`);
  return [encoding ?? UTF8, Buffer.alloc(0)];
}
