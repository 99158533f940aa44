// A string is one argument, and gets quotes if it has a blank. In some of httpd's tags that is never what was meant:
// httpd takes <VirtualHost "*:80 *:81"> for one address, and drops the host without an error.
import { fail, excerpt } from '../basics/errors.js';
import type { Node } from '../tree/node.js';
import { placeOf } from '../tree/places.js';

/** The tags in which no argument can hold a blank. */
const OF_WORDS = 'VirtualHost Limit LimitExcept IfVersion Macro Proxy AuthnProviderAlias MDomainSet'.split(' ');

/** The tags that take one path, or else `~` and a pattern. */
const OF_A_PATH = ['Directory', 'Files', 'Location'];

/** Outside an `apache` file, a name in another letter case may be an application's own. */
const isAmong = (tags: readonly string[], name: string, anyCase: boolean): boolean =>
  tags.some((tag) => tag === name || (anyCase && tag.toLowerCase() === name.toLowerCase()));

function refuse(node: Node, value: string): never {
  const words = value.trim().split(/\s+/);
  const cause = `"${excerpt(value)}" would be one argument of <${excerpt(node.name)}>, in quotes`;
  fail('UNWRITABLE', placeOf(node), `${cause}; pass an array, such as ${excerpt(JSON.stringify(words))}`);
}

/** Refuses an argument of a tag that can only be meant as several. */
export function checkOneArgument(node: Node, value: string, anyCase: boolean): void {
  if (isAmong(OF_WORDS, node.name, anyCase) && /\s/.test(value)) refuse(node, value);
  if (isAmong(OF_A_PATH, node.name, anyCase) && /^\s*~\s/.test(value)) refuse(node, value);
}

/** Refuses one string with a blank in place of several arguments, as an edited `getArgument()` is. */
export function checkNotJoined(node: Node, value: string): void {
  if (node.file?.syntax !== 'apache' || node.args.length < 2 || isAmong(OF_A_PATH, node.name, true)) return;
  if (/\s/.test(value)) refuse(node, value);
}
