import { UNKNOWN } from '../basics/facts.js';
import type { Entry } from '../disk/disk.js';
import { not } from './script.js';
import type { Chance } from './variables.js';

/** What the shell's `test` makes of its arguments. The script runs as root, who may read whatever exists. */
export function test(args: readonly string[], find: (path: string) => Entry | undefined): Chance {
  const [first, second, third] = args;
  if (args.length < 2) return !!first;
  if (args.length === 3 && (second === '=' || second === '!=')) return (first === third) === (second === '=');
  if (first === '!' && args.length <= 4) return not(test(args.slice(1), find));
  if (args.length > 2) return UNKNOWN;
  if (first === '-n' || first === '-z') return (second !== '') === (first === '-n');
  if (!/^-[erfd]$/.test(first)) return UNKNOWN;
  const kind = second ? find(second)?.kind : undefined;
  return first === '-f' ? kind === 'file' : first === '-d' ? kind === 'folder' : kind !== undefined;
}
