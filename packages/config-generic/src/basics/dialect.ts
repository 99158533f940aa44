/** The syntax of a file: Config::Generic's own, or that of Apache httpd 2.4. */
export type Dialect = 'generic' | 'apache';

/** A spec is generic, but for its patterns. */
export type Syntax = Dialect | 'spec';

/** What a name is looked up by. */
export const keyOf = (name: string, syntax: Syntax | undefined): string =>
  syntax === 'apache' ? name.toLowerCase() : name;

/** httpd decides these as it reads: it skips a false one unparsed, and lets a true one run to the end of the file. */
export const isConditional = (name: string): boolean =>
  /^if(?:module|define|version|file|directive|section)$/i.test(name);

/** In these, httpd takes a `!` off before it looks for quotes. So `!"a b"` is negated, and `"!a b"` is not. */
export const isNegatable = (name: string): boolean => isConditional(name) && name.toLowerCase() !== 'ifversion';

/** httpd hands the body of these to their module as text, so the tags inside need not pair up. */
export const hasRawBody = (name: string): boolean => /^(?:macro$|perl$|lua)/i.test(name);

/** mod_rewrite splits these two itself. Its other directives are split by httpd. */
export const splitsItself = (name: string): boolean => name.length === 11 && /^rewrite(?:rule|cond)$/i.test(name);

/** Characters that hide in a name, typically after pasting from a web page or joining files. */
export const INVISIBLE: RegExp = /[\s\p{Cc}\p{Cf}\p{Cs}]/u;

/** What would make a generic name ambiguous. */
export const GENERIC_PUNCTUATION: RegExp = /["',<=>]/;
