// Finds the one place that an edit is meant for. Where there is doubt, it lists the places and refuses.
import { Directive, type AnyElement, type ConfigFiles, type Section } from '@perltie/config-files';
import { elementsIn, isCondition, isHost, linesIn, ownLines, surroundingsOf } from './lines.js';
import { formatPlace, standsAt, useOf, withPlaces, type Place } from './places.js';

/** The main server, a host or an inner section. */
export type Scope = AnyElement & Section;

const CHOOSE = 'choose with --at FILE:LINE';

function refuse(site: ConfigFiles, message: string, places: readonly AnyElement[]): never {
  throw new Error(withPlaces(site, message, places));
}

/** The element that `--at` names, or else the only one of `scopes`. */
export function findTarget(site: ConfigFiles, scopes: readonly Scope[], at: Place | undefined): AnyElement {
  if (!at) {
    if (scopes.length > 1) refuse(site, `several hosts match; add :PORT to it, or ${CHOOSE}`, scopes);
    return scopes[0];
  }
  const isThere = (element: AnyElement): boolean => element !== site.config && standsAt(site, element, at);
  const kept = scopes.flatMap((scope) => [scope, ...elementsIn(scope)]).filter(isThere);
  const consumed = site.consumed.getContent(undefined, Directive).filter(isThere);
  const found = [...kept, ...consumed.filter((line) => linesIn(site, scopes, line.name).includes(line))];
  if (found.length === 0) {
    const where = scopes[0] === site.config ? 'that httpd reads' : 'of that host';
    throw new Error(`no directive or section ${where} starts at ${formatPlace(at)}`);
  }
  const sources = new Set(found.map((element) => site.sourceOf(element)));
  if (sources.size > 1) refuse(site, `several files are called ${at.file}; give more of the path`, found);
  return found[0];
}

/** The lines of a name that apply to the scope itself, and not just to a section in it. */
function linesOf(site: ConfigFiles, scope: Scope, name: string): AnyElement[] {
  if (!site.consumed.get(name)) return ownLines(scope, name);
  const depth = scope === site.config ? 0 : surroundingsOf(site, scope).filter((each) => !isCondition(each)).length + 1;
  return linesIn(site, [scope], name).filter((line) => surroundingsOf(site, line).length === depth);
}

/** The line that `set` changes in a scope; `undefined` if it must add one. */
export function findLine(site: ConfigFiles, scope: Scope, name: string): AnyElement | undefined {
  const lines = linesOf(site, scope, name);
  if (lines.length > 1) refuse(site, `${name} is set in several places; ${CHOOSE}`, lines);
  if (lines.some(({ parent }) => parent !== scope && parent !== site.consumed)) {
    refuse(site, `${name} is set under a condition that may not hold; ${CHOOSE}, or use "add"`, lines);
  }
  if (lines.length === 0 && scope === site.config) {
    const inHosts = linesIn(site, [scope], name).filter((line) => surroundingsOf(site, line).some(isHost));
    const advice = 'choose with --host or --at FILE:LINE, or use "add" for the main server';
    if (inHosts.length > 0) refuse(site, `only virtual hosts set ${name}; ${advice}`, inHosts);
  }
  return lines[0];
}

/** All the elements that stand for the same written line as this one, itself among them. */
export function twinsOf(site: ConfigFiles, element: AnyElement): AnyElement[] {
  const source = site.sourceOf(element);
  return linesIn(site, [site.config], element.name).filter(
    (other) => other.line === element.line && site.sourceOf(other) === source,
  );
}

/** Refuses an element whose text also serves others, or may do so. */
export function checkNotShared(site: ConfigFiles, element: AnyElement): void {
  const twins = twinsOf(site, element);
  const isInMacro = useOf(site, element) !== undefined;
  if (!isInMacro && twins.length < 2) return;
  const origin = isInMacro ? 'a macro' : 'a file that is included more than once';
  const advice = `to edit it for all of these, give --at ${element.filename}:${element.line}`;
  refuse(site, `this ${element.name} is written in ${origin}; ${advice}`, twins);
}
