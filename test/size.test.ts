import { expect, test } from 'vitest';
import { budgets, bundleSize } from '../bench/size.js';

test.each(budgets)('$name keeps to its budget, and costs hardly more through compat', ({ name, from, target }) => {
  const bytes = bundleSize(`tie, ${name}`, from);
  expect(bytes).toBeLessThanOrEqual(target);
  for (const umbrella of ['@perltie/compat', `@perltie/compat/${from.split('-').at(-1)}`]) {
    expect(bundleSize(`tie, ${name}`, umbrella)).toBeLessThan(bytes * 1.03);
  }
});
