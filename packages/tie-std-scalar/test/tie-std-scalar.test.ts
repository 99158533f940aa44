import { TieStdScalar, tie, tied, untie } from '@perltie/tie-std-scalar';
import { expect, test } from 'vitest';

test('holds its initial value, then what is stored', () => {
  expect(tie(TieStdScalar).value).toBeUndefined();
  const scalar = tie(TieStdScalar, 1);
  scalar.value += 2;
  expect(scalar.value).toBe(3);
});

test('drops its value when destroyed', () => {
  const scalar = tie(TieStdScalar, 'secret');
  const object = tied(scalar);
  untie(scalar);
  expect(object.FETCH()).toBeUndefined();
});
