import { TieError } from '@perltie/tie-handle';

/** What a mode of Perl's three-argument `open` asks for. */
export interface Mode {
  /** The same mode for `fs.openSync`. */
  readonly flags: string;
  readonly readable: boolean;
  readonly writable: boolean;
  readonly append: boolean;
  /** Whether a descriptor stays open for its owner, as it does when Perl's `<&` takes a copy. */
  readonly borrowed: boolean;
  readonly layers: string;
}

const FLAGS: Record<string, string> = { '<': 'r', '>': 'w', '>>': 'a' };

/** Reads a mode, and checks that `path` is the kind of thing it can open. */
export function parseMode(mode: unknown, path: unknown): Mode {
  const match = typeof mode === 'string' && /^\s*(\+?)(<|>>?)(&=?)?\s*(:.*)?$/.exec(mode);
  if (!match) {
    const message = `Unknown open mode "${String(mode)}": give <, >, >>, +<, +> or +>>, then a path or a descriptor`;
    throw new TieError('BAD_MODE', message);
  }
  const [, plus, arrow, ampersand, layers = ''] = match;
  if (ampersand ? typeof path !== 'number' : path === undefined || path === null) {
    throw new TieError('BAD_MODE', `Mode "${mode}" needs ${ampersand ? 'the number of' : 'a path or'} a descriptor`);
  }
  return {
    flags: FLAGS[arrow] + plus,
    readable: !!plus || arrow === '<',
    writable: !!plus || arrow !== '<',
    append: arrow === '>>',
    borrowed: ampersand === '&',
    layers,
  };
}
