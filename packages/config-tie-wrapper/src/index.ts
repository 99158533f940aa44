export { ConfigError, ConfigGeneric, Directive, NamedSection, Section, UnnamedSection } from '@perltie/config-generic';
export { TieError, assign, clear, each, local, remove, retain, scalar, tie, tied, untie } from '@perltie/tie-hash';
export type { Retained, Tied } from '@perltie/tie-hash';
export { ConfigTieWrapper } from './config-tie-wrapper.js';
export type { ConfigViewOptions } from './options.js';
export type { ConfigView, Plain, PlainValue, UncheckedView } from './shapes.js';
export { toPlain } from './to-plain.js';
