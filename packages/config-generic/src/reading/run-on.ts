// In `dirs = C:\data\`, the last backslash continues the line, and the next setting becomes part of the value.
import { indentOf, isQuote } from '../basics/characters.js';
import type { Join, Lines } from './lines.js';
import type { Fault, Statement } from './statement.js';

const CAUSE =
  'the backslash at the end joins the next line to this one; to keep it in the value, use quotes and double it';

const ENDS_IN_A_PATH = /(?:\b[a-z]:|[\w:]\\[\w .$-]*\w)$/i;
const SPACED_SETTING = /^\s*[\w.-]+\s+=(?:\s|$)/;
const SETTING_OR_TAG = /^\s*(?:[\w.-]+\s*=\s*[^\s=]|[<#])/;
const NAME_AND_VALUE = /^\s*[\w.-]+\s+[^\s\\]/;

function looksUnmeant({ before, after }: Join, indent: string): boolean {
  if (SPACED_SETTING.test(after)) return true;
  // A backslash that stands apart is the usual way to continue a line.
  if (/[\s,]$/.test(before)) return false;
  if (ENDS_IN_A_PATH.test(before) || SETTING_OR_TAG.test(after)) return true;
  return NAME_AND_VALUE.test(after) && indentOf(after).length <= indent.length;
}

/** The first place where a `generic` line runs on into one that seems to be a line of its own. */
export function findRunOn({ spans = [] }: Statement, lines: Lines): Fault | undefined {
  const indent = indentOf(lines.text);
  let span = 0;
  for (const join of lines.joins()) {
    while (spans[span + 1] <= join.offset + 1) span += 2;
    const isQuoted = spans[span] <= join.offset && isQuote(lines.text.charCodeAt(spans[span]));
    if (isQuoted || !looksUnmeant(join, indent)) continue;
    return { severity: 'slip', code: 'RUN_ON_LINE', offset: join.offset, cause: CAUSE };
  }
  return undefined;
}
