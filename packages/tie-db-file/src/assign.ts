import { assign as assignByHooks, tied, type HashContents } from '@perltie/tie-hash';
import { TieDbFile } from './tie-db-file.js';

/** Replaces the contents: Perl's `%h = (...)`. On a database it is one transaction, so a failure loses nothing. */
export function assign<V>(hash: Readonly<Record<string, V>>, contents: HashContents<NoInfer<V>>): void {
  const object = tied(hash);
  if (object instanceof TieDbFile) object.transaction(() => assignByHooks(hash, contents));
  else assignByHooks(hash, contents);
}
