import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compile } from './support/compile.js';

test('the claims in test/types hold for the built declarations', () => {
  const folder = join(import.meta.dirname, 'types');
  const files = readdirSync(folder).map((name) => join(folder, name));
  expect(compile(files, { skipLibCheck: true })).toBe('');
});
