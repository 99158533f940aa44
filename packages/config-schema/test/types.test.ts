import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compile } from '../../../test/support/compile.js';

test("the result has the schema's output type", () => {
  const options = { skipLibCheck: true, exactOptionalPropertyTypes: true, types: [] };
  expect(compile([join(import.meta.dirname, 'typed-use.ts')], options)).toBe('');
});
