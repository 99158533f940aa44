import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { brief, errorOf, generic } from './trees.js';

test('input past a limit is refused in a heap of 512 MB', () => {
  const program = String.raw`
    import { ConfigGeneric } from '@perltie/config-generic';
    for (const [dialect, piece, count, end] of [
      ['generic', 'a "b" c\n', 5_000_001, ''],
      ['generic', '<a>\n</a>\n', 2_500_001, ''],
      ['apache', 'a "b" c\n', 4_900_000, '<a>\n'.repeat(257)],
      ['generic', 'ab ', 22_000_000, '\n' + '<a>\n'.repeat(257)],
    ]) {
      try {
        new ConfigGeneric(undefined, { dialect }).parse(piece.repeat(count) + end);
      } catch (error) {
        console.log(error.code, error.line);
      }
    }`;
  const output = execFileSync(process.execPath, ['--max-old-space-size=512', '--input-type=module', '-e', program], {
    cwd: import.meta.dirname,
    encoding: 'utf8',
    env: { NO_COLOR: '1' },
  });
  expect(output).toBe('TOO_LARGE 5000001\nTOO_LARGE 5000001\nTOO_DEEP 4900257\nTOO_DEEP 258\n');
});

test('a long input within the limits is read whole, with each warning once', () => {
  const text = `a # b\n${'b\n'.repeat(300_000)}c <<E\n${'<s>\n'.repeat(300)}E\n<s t>\nd e,\n</s>`;
  const config = generic.parse(text);
  expect(config.toString() === text).toBe(true);
  expect(config.getContent()).toHaveLength(300_003);
  expect(config.warnings.map(brief)).toEqual(['INLINE_COMMENT 1:3', 'BAD_SEPARATOR 300305:4']);
  expect(errorOf(() => generic.parse(`${text}\n<s t>\n</s>`)).code).toBe('DUPLICATE_SECTION');
});
