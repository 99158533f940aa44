import { isAbsolute, sep } from 'node:path';
import process from 'node:process';
import { fileURLToPath } from 'node:url';
import { encodingNamed, type Encoding } from './text/encodings.js';

/** The options of `tie(TieFile, path, options)`. */
export interface TieFileOptions {
  /** What ends a line. By default LF and CRLF both do. */
  separator?: string | undefined;
  /** The encoding of a file that has no byte-order mark, such as `'windows-1252'`. The default is UTF-8. */
  encoding?: string | undefined;
  /** Refuse every change, and never create the file. */
  readOnly?: boolean | undefined;
  /** Whether a missing file is created. The default is `true`. */
  create?: boolean | undefined;
}

/** The arguments of `tie`, checked and with their defaults. */
export interface Settings {
  readonly path: string;
  readonly separator: string | undefined;
  readonly encoding: Encoding | undefined;
  /** Whether an empty file gets a byte-order mark with its first lines. */
  readonly marksNewFile: boolean;
  readonly readOnly: boolean;
  readonly create: boolean;
}

const TYPES: Record<string, string> = {
  separator: 'string',
  encoding: 'string',
  readOnly: 'boolean',
  create: 'boolean',
};

/** A path that outlasts a change of directory. `resolve` would drop `link/..` without looking where the link leads. */
function absolute(path: string | URL): string {
  if (typeof path === 'object' && path?.href) return fileURLToPath(path.href);
  if (typeof path !== 'string' || !path) throw new TypeError('TieFile needs the path of a file, as a string or a URL');
  return isAbsolute(path) ? path : process.cwd() + sep + path;
}

export function settingsFrom(path: string | URL, options: TieFileOptions): Settings {
  if (typeof options !== 'object' || !options) throw new TypeError('The options of TieFile must be an object');
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(TYPES, name)) {
      throw new TypeError(`TieFile has no option ${name}: its options are ${Object.keys(TYPES).join(', ')}`);
    }
    if (value !== undefined && typeof value !== TYPES[name]) throw new TypeError(`${name} must be a ${TYPES[name]}`);
  }
  const { separator, encoding, readOnly = false, create = true } = options;
  if (separator === '') throw new RangeError('separator must not be empty');
  return {
    path: absolute(path),
    separator,
    encoding: encoding === undefined ? undefined : encodingNamed(encoding),
    // This name leaves the order of the bytes open, so the file has to tell it.
    marksNewFile: /^utf-?16$/i.test(encoding ?? ''),
    readOnly,
    create,
  };
}
