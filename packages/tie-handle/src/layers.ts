import { TieError } from '@perltie/tie';
import { ENCODINGS, LATIN1, UTF8, type Encoding } from './encodings.js';

/** What `binmode` has set: how the text of a handle relates to its bytes. */
export interface Layer {
  readonly encoding: Encoding;
  /** Whether a newline in text is CR LF in bytes. */
  readonly crlf: boolean;
}

/** The layer that a handle starts with. */
export const DEFAULT_LAYER: Layer = { encoding: UTF8, crlf: false };

/** The result of putting layers, written as in Perl, on top of `layer`; `undefined` if one of them is unknown. */
export function tryLayers(layer: Layer, names: string): Layer | undefined {
  let { encoding, crlf }: { encoding: Encoding | undefined; crlf: boolean } = layer;
  for (const name of String(names)
    .toLowerCase()
    .match(/[^:\s]+/g) ?? []) {
    if (name === 'raw') [encoding, crlf] = [LATIN1, false];
    else if (name === 'bytes') encoding = LATIN1;
    else if (name === 'utf8') encoding = UTF8;
    else if (name === 'crlf') crlf = true;
    else encoding = ENCODINGS.get(name.replace(/^encoding\((.*)\)$/, '$1').replace(/[-_]/g, ''));
    if (!encoding) return undefined;
  }
  return { encoding, crlf };
}

/** As `tryLayers`, but throws for an unknown layer. */
export function pushLayers(layer: Layer, names: string): Layer {
  const pushed = tryLayers(layer, names);
  if (pushed) return pushed;
  const known = ':raw, :bytes, :utf8, :crlf, or :encoding() of UTF-8, UTF-16LE, UTF-16BE or latin1';
  throw new TieError('BAD_LAYER', `Unknown layer "${names}": use ${known}`);
}

/** The bytes of `text` under a layer. */
export function encode({ encoding, crlf }: Layer, text: string): Uint8Array {
  return encoding.encode(crlf ? text.replaceAll('\n', '\r\n') : text);
}

/** The text of `bytes` under a layer. */
export function decode({ encoding, crlf }: Layer, bytes: Uint8Array): string {
  const text = encoding.decode(bytes);
  return crlf ? text.replaceAll('\r\n', '\n') : text;
}
