import { Section } from '@perltie/config-generic';

/** What `tie(ConfigTieWrapper, options)` takes. */
export interface ConfigViewOptions {
  /** The section to show: usually the root that `parse` returned. */
  readonly config: Section;
  /** Whether the named sections of one name are gathered in a hash, keyed by argument. The default is `true`. */
  readonly hashNamedSections?: boolean | undefined;
  /**
   * How a directive is shown: `'no'` as its `Directive`, `'yes'` as an array of its arguments,
   * and `'auto'`, the default, as an array only where it has several.
   */
  readonly tieDirectives?: 'auto' | 'yes' | 'no' | undefined;
}

const NAMES = ['config', 'hashNamedSections', 'tieDirectives'];

/** The options with their defaults, once they are known to be valid. */
export function checkOptions(options: ConfigViewOptions): Required<ConfigViewOptions> {
  if (typeof options !== 'object' || !options) throw new TypeError('ConfigTieWrapper needs options: { config }');
  const unknown = Object.keys(options).find((name) => !NAMES.includes(name));
  if (unknown !== undefined) throw new TypeError(`Unknown option "${unknown}": the options are ${NAMES.join(', ')}`);

  const { config, hashNamedSections = true, tieDirectives = 'auto' } = options;
  if (!(config instanceof Section)) {
    throw new TypeError('The option config is mandatory, and must be a Section such as ConfigGeneric.parse returns');
  }
  if (typeof hashNamedSections !== 'boolean') {
    throw new TypeError(`hashNamedSections must be true or false, not "${String(hashNamedSections)}"`);
  }
  if (!['auto', 'yes', 'no'].includes(tieDirectives)) {
    throw new TypeError(`tieDirectives must be "auto", "yes" or "no", not "${String(tieDirectives)}"`);
  }
  return { config, hashNamedSections, tieDirectives };
}
