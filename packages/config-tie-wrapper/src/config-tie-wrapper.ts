import { tieHash } from '@perltie/tie-hash';
import { checkOptions, type ConfigViewOptions } from './options.js';
import { ReadOnlyHash } from './read-only-hash.js';
import type { ConfigView } from './shapes.js';
import { SectionTable, Views } from './views.js';

/**
 * Shows a config as live, read-only hashes and arrays: `tie(ConfigTieWrapper, { config })`.
 * To have the view typed, state the shape that you expect: `tie(ConfigTieWrapper<Shape>, { config })`.
 */
export class ConfigTieWrapper<Shape = unknown> extends ReadOnlyHash {
  /** Throws a `TypeError` if `config` is missing, or an option or its value is unknown. */
  constructor(options: ConfigViewOptions) {
    const checked = checkOptions(options);
    super(new SectionTable(checked.config, new Views(checked)));
  }

  /** How `tie` makes the variable. Not a hook. */
  '~bind'(): ConfigView<Shape> {
    return tieHash(this) as unknown as ConfigView<Shape>;
  }
}
