import { TieError, retain, tie, tied, untie } from '@perltie/tie';
import { TieStdArray } from '@perltie/tie-std-array';
import { TieStdHash } from '@perltie/tie-std-hash';
import { TieStdScalar } from '@perltie/tie-std-scalar';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { tracing } from '../../../test/support/minimal-classes.js';

afterEach(() => vi.restoreAllMocks());

describe.each([
  { Base: TieStdHash, factory: 'TIEHASH', key: 'a' },
  { Base: TieStdArray, factory: 'TIEARRAY', key: 0 },
  { Base: TieStdScalar, factory: 'TIESCALAR', key: 'value' },
])('a variable of $Base.name', ({ Base, factory, key }) => {
  function traced(...hooks) {
    const log = [];
    return { log, variable: tie(tracing(Base, hooks, log)) };
  }

  test('is made by the static factory where there is one', () => {
    class Made extends Base {
      static [factory](label) {
        return Object.assign(new this(), { label });
      }
    }
    expect(tied(tie(Made, 'x'))).toMatchObject({ label: 'x', constructor: Made });
  });

  test('may stand on an object literal from the factory', () => {
    const Made = Object.assign(class extends Base {}, { [factory]: () => ({ FETCH: () => 7 }) });
    expect(tie(Made)[key]).toBe(7);
  });

  test.each([undefined, null, 1])('is refused when the factory returns %s', (result) => {
    const Broken = Object.assign(class Broken extends Base {}, { [factory]: () => result });
    expect(() => tie(Broken)).toThrow(/needs an object/);
  });

  test('gets UNTIE and then DESTROY, once', () => {
    const { log, variable } = traced('UNTIE', 'DESTROY');
    untie(variable);
    untie(variable);
    expect(log).toEqual(['UNTIE(0)', 'DESTROY()']);
    expect(tied(variable)).toBeUndefined();
  });

  test('is destroyed and untied even if UNTIE throws', () => {
    const { log, variable } = traced('DESTROY');
    tied(variable).UNTIE = () => JSON.parse('{');
    expect(() => untie(variable)).toThrow(SyntaxError);
    expect([log, tied(variable)]).toEqual([['DESTROY()'], undefined]);
  });

  test('can be used, and untied again, by its last hooks', () => {
    const { variable } = traced();
    const seen = [];
    variable[key] = 1;
    tied(variable).UNTIE = tied(variable).DESTROY = () => seen.push([variable[key], untie(variable)][0]);
    untie(variable);
    expect(seen).toEqual([1, 1]);
  });

  test('is untied at the end of a using block', () => {
    const { log, variable } = traced('DESTROY');
    {
      using held = variable;
      held[key] = 1;
    }
    expect(log).toEqual(['DESTROY()']);
    expect(() => variable[key]).toThrow(TieError);
  });

  test('is destroyed when the last retained reference goes', () => {
    const { log, variable } = traced('UNTIE', 'DESTROY');
    const [first, second, third] = [retain(variable), retain(variable), retain(variable)];
    expect(first.object).toBe(tied(variable));
    first.release();
    first.release();
    untie(variable);
    second[Symbol.dispose]();
    expect(log).toEqual(['UNTIE(2)']);
    third.release();
    expect(log).toEqual(['UNTIE(2)', 'DESTROY()']);
    expect(() => retain(variable)).toThrow(expect.objectContaining({ code: 'UNTIED' }));
  });

  test('warns of inner references only when there is no UNTIE', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    for (const { variable } of [traced(), traced('UNTIE')]) {
      retain(variable);
      untie(variable);
    }
    expect(warn.mock.calls).toEqual([['untie attempted while 1 inner references still exist']]);
  });

  test('passes on what a hook throws', () => {
    const { variable } = traced();
    const thrown = { not: 'an Error' };
    tied(variable).STORE = () => {
      throw thrown;
    };
    expect(() => (variable[key] = 1)).toThrow(expect.toSatisfy((error) => error === thrown));
  });

  test('is recognised by a second copy of the package', async () => {
    vi.resetModules();
    const copy = await import('@perltie/tie');
    expect(copy.tie).not.toBe(tie);
    const variable = copy.tie(Base);
    expect(copy.tied(variable)).toBeInstanceOf(Base);
    copy.untie(variable);
    expect(tied(variable)).toBeUndefined();
  });
});

test.each([undefined, null, 1, 'a', {}, []])('%j is not tied', (value) => {
  untie(value);
  expect(tied(value)).toBeUndefined();
  expect(() => retain(value)).toThrow(expect.objectContaining({ code: 'NOT_TIED' }));
});

test('a class of no kind is refused with the way round', () => {
  expect(() => tie(class Loose {})).toThrow(/Loose extends no tie class.*tieHash/);
});
