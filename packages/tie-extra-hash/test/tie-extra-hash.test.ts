import { TieExtraHash, tie, tied } from '@perltie/tie-extra-hash';
import { expect, test } from 'vitest';
import { hashSuite } from '../../../test/support/hash-suite.js';

hashSuite('TieExtraHash', () => tie(TieExtraHash, { not: 'contents' }, 2));

test('keeps the arguments of tie apart from the data', () => {
  const hash = tie(TieExtraHash, { a: 1 }, 'b');
  expect(tied(hash).extra).toEqual([{ a: 1 }, 'b']);
  expect(tied(hash).storage).toEqual(new Map());
});
