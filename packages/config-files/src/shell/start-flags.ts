// Each system has a script or a unit that starts httpd, and takes flags for it from variables of the environment file.
import { UNKNOWN } from '../basics/facts.js';
import type { Variables } from './variables.js';

/** What the flags add to the options of the same names. */
export interface StartFlags {
  readonly defines: readonly string[];
  readonly modules: readonly string[];
}

/** Debian's, Red Hat's and Gentoo's. */
const COMMAND_LINES = ['APACHE_ARGUMENTS', 'OPTIONS', 'APACHE2_OPTS'];

/** SUSE's, for files that its script includes after the main file. */
const INCLUDES = ['APACHE_CONF_INCLUDE_FILES', 'APACHE_CONF_INCLUDE_DIRS'];

/** What SUSE's script defines for each value of `APACHE_EXTENDED_STATUS`. */
const STATUS_DEFINES = new Map([
  ['on', 'EXTENDED_STATUS'],
  ['lua', 'LUA_STATUS'],
]);

const wordsOf = (text: string): string[] => text.match(/\S+/g) ?? [];

const definesIn = (commandLine: string): string[] =>
  Array.from(commandLine.matchAll(/(?<=^|\s)-D\s*(\S+)/g), ([, name]) => name);

/** The flags that httpd would be started with. `warn` is told of what cannot be followed. */
export function startFlagsOf(variables: Variables, warn: (cause: string) => void): StartFlags {
  function valueOf(name: string): string {
    // Only apache2ctl passes on its caller's variable. An OPTIONS that we inherit is meant for some other program.
    const value = name === 'APACHE_ARGUMENTS' || variables.isChanged(name) ? variables.get(name) : undefined;
    if (value !== UNKNOWN) return value ?? '';
    warn(`only a shell can tell the value of ${name}; give any names that it defines with the option "defines"`);
    return '';
  }

  for (const name of INCLUDES.filter((name) => valueOf(name).trim())) {
    warn(`what ${name} lists is not read; to have it read, name it in an Include`);
  }
  const defines = [
    ...COMMAND_LINES.map(valueOf).flatMap(definesIn),
    // SUSE lists names, each with or without "-D".
    ...wordsOf(valueOf('APACHE_SERVER_FLAGS')).map((word) => word.replace(/^-D/, '')),
    STATUS_DEFINES.get(valueOf('APACHE_EXTENDED_STATUS')) ?? '',
  ];
  const modules = wordsOf(valueOf('APACHE_MODULES')).map((word) => `${word.replace(/^mod_/, '')}_module`);
  return { defines: defines.filter(Boolean), modules };
}
