import { fileSettings, type FileOptions, type FileSettings } from '@perltie/saved-file';

/** The options of `tie(TieFile, path, options)`. */
export interface TieFileOptions extends FileOptions {
  /** What ends a line. By default LF and CRLF both do. */
  separator?: string | undefined;
  /** Refuse every change, and never create the file. */
  readOnly?: boolean | undefined;
  /** Whether a missing file is created. The default is `true`. */
  create?: boolean | undefined;
}

/** The arguments of `tie`, checked and with their defaults. */
export interface Settings extends FileSettings {
  readonly separator: string | undefined;
  readonly readOnly: boolean;
  readonly create: boolean;
}

export function settingsFrom(path: string | URL, options: TieFileOptions): Settings {
  const shared = fileSettings('TieFile', path, options, {
    separator: 'string',
    readOnly: 'boolean',
    create: 'boolean',
  });
  const { separator, readOnly = false, create = true } = options;
  if (separator === '') throw new RangeError('separator must not be empty');
  return { ...shared, separator, readOnly, create };
}
