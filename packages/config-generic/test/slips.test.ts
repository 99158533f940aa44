import { expect, test } from 'vitest';
import { brief, generic, parsers } from './trees.js';

const warningsOf = (text, parser = generic) => parser.parse(text).warnings.map(brief);

test.each([
  ['dirs = C:\\data\\\nreadonly = yes\n', '1:14'],
  ['dirs = C:\\data\\\r\n  readonly\r\n', '1:14'],
  ['dirs = C:\\data\\\n\nreadonly = yes\n', '1:14'],
  ['dirs = C:\\\nreadonly\n', '1:9'],
  ['dirs = data\\\nreadonly=yes\n', '1:11'],
  ['<a>\n  dirs = data\\\n  readonly yes\n</a>\n', '2:13'],
  ['dirs = a, \\\n  b, \\\nreadonly = yes\n', '2:5'],
  ['dirs = "a b", \\\n  C:\\c\\\nreadonly = yes\n', '2:6'],
])('%j runs on into a line of its own', (text, place) => {
  expect(warningsOf(text)).toEqual([`RUN_ON_LINE ${place}`]);
});

test.each([
  'hosts = a, \\\n  b\n',
  'hosts = a,\\\nb c\n',
  'hosts = a\\\n  b c\n',
  'env = A=1 \\\n  B=2\n',
  'key = AAAA\\\nBBBB==\n',
  'dirs = C:\\a \\\n  C:\\b\n',
  'sql = "select a\\\nb = c"\n',
  'dirs = "C:\\data\\\\"\nreadonly = yes\n',
])('%j is continued on purpose', (text) => {
  expect(warningsOf(text)).toEqual([]);
});

test.each([
  ['admins root #guest left', ['INLINE_COMMENT 1:13']],
  ['admins root #guest', ['INLINE_COMMENT 1:13']],
  ['admins root #bad idea', ['INLINE_COMMENT 1:13']],
  ['admins #guest left', ['INLINE_COMMENT 1:8']],
  ['colour #fff #not black', ['INLINE_COMMENT 1:13']],
  ['colour #fff', []],
  ['border 1px solid #c0c0c0', []],
  ['channels #news #help', []],
  ['admins root "#guest"', []],
])('%j has the warnings %j', (text, expected) => {
  for (const parser of Object.values(parsers)) expect(warningsOf(text, parser)).toEqual(expected);
});
