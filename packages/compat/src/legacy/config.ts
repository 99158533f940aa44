import { ConfigGeneric, type Section } from '@perltie/config-generic';
import { ConfigTieWrapper, type ConfigViewOptions } from '@perltie/config-tie-wrapper';

/** The options of Perl's Config::Generic::TieWrapper. */
export interface TieWrapperOptions {
  /** The section to show. */
  readonly Config: Section;
  /** Whether the named sections of one name are gathered in a hash. The default is true. */
  readonly HashNamedSections?: boolean | 0 | 1;
  /** `HashNamedSections`, as Perl's manual spells it. */
  readonly HashNamedSessions?: boolean | 0 | 1;
  /** Whether a directive is shown as an array of its arguments. The default is `'auto'`. */
  readonly TieDirectives?: ConfigViewOptions['tieDirectives'];
}

function translate(options: TieWrapperOptions): ConfigViewOptions {
  const { Config, HashNamedSections, HashNamedSessions, TieDirectives, ...rest } = options ?? {};
  const [unknown] = Object.keys(rest);
  if (unknown !== undefined) {
    throw new TypeError(`Unknown option "${unknown}": the options are Config, HashNamedSections, TieDirectives`);
  }
  if (!Config) throw new TypeError('The option Config is mandatory');
  const [sections, sessions] = [HashNamedSections, HashNamedSessions].map((flag) =>
    flag === 0 || flag === 1 ? flag === 1 : flag,
  );
  if (sections !== undefined && sessions !== undefined && sections !== sessions) {
    throw new TypeError('HashNamedSections and HashNamedSessions are one option, and must not disagree');
  }
  return { config: Config, hashNamedSections: sections ?? sessions, tieDirectives: TieDirectives };
}

/** Perl's Config::Generic::TieWrapper: `ConfigTieWrapper` with Perl's option names. */
class TieWrapper<Shape = unknown> extends ConfigTieWrapper<Shape> {
  constructor(options: TieWrapperOptions) {
    super(translate(options));
  }
}

/** Perl's Config::Generic. */
export class Generic extends ConfigGeneric {
  /** The tied view, with Perl's option names. */
  static readonly TieWrapper: typeof TieWrapper = TieWrapper;
}
