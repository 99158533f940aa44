import { Directive, Section, type AnyElement, type ConfigFiles } from '@perltie/config-files';
import { findHosts } from '../server/hosts.js';
import { isHost, sectionsAround } from '../server/lines.js';
import { withPlaces, type Place } from '../server/places.js';
import { checkNotShared, findLine, findTarget, twinsOf } from '../server/target.js';
import { loadAndWarn, type LoadFlags } from '../shell/load-flags.js';
import type { Report } from '../shell/report.js';

interface EditFlags extends LoadFlags {
  readonly host?: string;
  readonly at?: Place;
  readonly write?: true;
}

/** One run of `set` or `add`. */
class Edit {
  readonly site: ConfigFiles;
  /** The section or line that the flags name. */
  readonly target: AnyElement;
  readonly #report: Report;
  readonly #flags: EditFlags;

  constructor(report: Report, file: string, name: string, flags: EditFlags) {
    const site = loadAndWarn(report, file, flags);
    if (site.config.findAll(name, Section).length > 0 && site.config.findAll(name, Directive).length === 0) {
      throw new Error(`<${name}> is a section, and only directives can be set or added`);
    }
    const scopes = flags.host === undefined ? [site.config] : findHosts(report, site, flags.host);
    this.site = site;
    this.target = findTarget(site, scopes, flags.at);
    this.#report = report;
    this.#flags = flags;
  }

  /** The element as it is written. One that others share is given out only if `--at` has named it. */
  open<Element extends AnyElement>(element: Element): Element {
    if (this.#flags.at && element === this.target) {
      const twins = twinsOf(this.site, element);
      if (twins.length > 1) this.warn('the edit applies to all of these', twins);
    } else {
      checkNotShared(this.site, element);
    }
    return this.site.sourceOf(element);
  }

  /** Puts a directive at the end of the target, or after it if that is a line. */
  insert(directive: Directive): void {
    const source = this.open(this.target);
    if (source instanceof Section) return source.addElement(directive);
    const content = source.parent!.getContent();
    source.parent!.setContent(content.toSpliced(content.indexOf(source) + 1, 0, directive));
  }

  warn(message: string, places: readonly AnyElement[]): void {
    this.#report.note([withPlaces(this.site, `warning: ${message}`, places)]);
  }

  /** Shows the change, once it is saved if that was asked for. */
  finish(): void {
    const changes = this.site.changes();
    if (this.#flags.write) this.site.save();
    for (const change of changes) this.#report.diff(change);
    if (changes.length === 0) this.#report.note(['The line is already so; nothing to change.']);
    else if (!this.#flags.write) this.#report.note(['Nothing was written; add --write to save this.']);
  }
}

export function add(report: Report, file: string, name: string, args: string[], flags: EditFlags): void {
  const edit = new Edit(report, file, name, flags);
  edit.insert(new Directive(name, args));
  edit.finish();
}

export function set(report: Report, file: string, name: string, args: string[], flags: EditFlags): void {
  const edit = new Edit(report, file, name, flags);
  const { site, target } = edit;
  const line = target instanceof Section ? findLine(site, target, name) : target;
  if (!line) {
    edit.insert(new Directive(name, args));
  } else if (line instanceof Directive && line.parent!.getContent(name).includes(line)) {
    edit.open(line).setArgument(args);
  } else {
    throw new Error(withPlaces(site, `this line is no ${name} directive`, [line]));
  }
  if (target instanceof Section) {
    const inner = target.findAll(name).filter((other) => other !== line);
    const overriding = inner.filter((other) => target !== site.config || !sectionsAround(other).some(isHost));
    if (overriding.length > 0)
      edit.warn('inner sections keep their own; to change one, use --at FILE:LINE', overriding);
  }
  edit.finish();
}
