import type { Dialect } from './basics/dialect.js';
import { elementOf, nodeOf, type Section, type UnnamedSection } from './elements.js';
import { compileSpec, type Level } from './spec/compile.js';
import { verifyTree } from './spec/verify.js';
import { buildTree } from './tree/build.js';
import { DEFAULT_FILENAME, isSection } from './tree/node.js';

/** Options of a parser. */
export interface ConfigGenericOptions {
  /** The syntax of the files it reads. The default is `'generic'`. */
  readonly dialect?: Dialect | undefined;
}

/** Options of one `parse`. */
export interface ParseOptions {
  /** What errors and warnings call the input. No file is opened. */
  readonly filename?: string | undefined;
}

function checkOptions(options: unknown, known: string): void {
  if (typeof options !== 'object' || !options) throw new TypeError(`Options must be an object such as { ${known} }`);
  const unknown = Object.keys(options).find((name) => name !== known);
  if (unknown !== undefined) throw new TypeError(`Unknown option "${unknown}": the only one is "${known}"`);
}

// Not private fields, which would keep a user from exporting a class expression that extends the parser.
const settings = new WeakMap<ConfigGeneric, { readonly dialect: Dialect; readonly spec: Level | undefined }>();

/** Reads config files, and checks them against a spec if it has one. One parser can read any number of files. */
export class ConfigGeneric {
  /** `spec` is the text or bytes of a spec; a faulty one throws `ConfigError`. With none, any name is allowed. */
  constructor(spec?: string | Uint8Array | ArrayBuffer, options: ConfigGenericOptions = {}) {
    if (spec && Object.hasOwn(spec as object, 'dialect')) {
      throw new TypeError('The options come second: new ConfigGeneric(undefined, { dialect })');
    }
    checkOptions(options, 'dialect');
    const { dialect = 'generic' } = options;
    if (dialect !== 'generic' && dialect !== 'apache') {
      throw new TypeError(`Unknown dialect "${String(dialect)}": use "generic" or "apache"`);
    }
    settings.set(this, { dialect, spec: spec === undefined ? undefined : compileSpec(spec, dialect) });
  }

  /** Reads the text or bytes of a file, verifies it, and returns its root. Throws `ConfigError` if it is faulty. */
  parse(input: string | Uint8Array | ArrayBuffer, options: ParseOptions = {}): UnnamedSection {
    checkOptions(options, 'filename');
    const { dialect } = settings.get(this)!;
    const config = elementOf(buildTree(input, dialect, `${options.filename ?? DEFAULT_FILENAME}`));
    this.verify(config as UnnamedSection);
    return config as UnnamedSection;
  }

  /** Checks a config against the spec, as after edits. Throws a `ConfigError` that lists every problem. */
  verify(config: Section): void {
    const node = nodeOf(config);
    if (!isSection(node)) throw new TypeError('verify needs a section, not a directive');
    const { dialect, spec } = settings.get(this)!;
    if (spec) verifyTree(node, spec, dialect);
  }
}
