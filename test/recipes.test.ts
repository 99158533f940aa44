// The classes of docs/recipes.md, in uses that the page does not show.
import { join } from 'node:path';
import { inspect } from 'node:util';
import { TieStdHash, each, local, scalar, tie, tied } from '@perltie/tie-std-hash';
import { reactive } from '@vue/reactivity';
import { transformSync } from 'esbuild';
import { expect as jestExpect } from 'expect';
import _ from 'lodash';
import { expect, test } from 'vitest';
import { samplesIn } from './support/samples.js';

function recipe(name) {
  const samples = samplesIn(join(import.meta.dirname, '../docs/recipes.md')).join('');
  const [source] = samples.match(new RegExp(`^class ${name}\\b[^]*?^}`, 'm'));
  return new Function('TieStdHash', `${transformSync(source, { loader: 'ts' }).code}; return ${name};`)(TieStdHash);
}

const looks = [(h) => inspect(h), JSON.stringify, Object.entries, (h) => ({ ...h }), (h) => [...each(h)], scalar];

test.each(looks)('%s does not change which key a cache evicts', (look) => {
  const cache = tie(recipe('Cache'), 2);
  cache[2] = 'old';
  cache[1] = 'new';
  look(cache);
  cache[3] = 'newest';
  expect(Object.keys(cache)).toEqual(['1', '3']);
});

test('a memo gains no key from being looked at', () => {
  const memo = tie(recipe('Memo'), (key) => key.length);
  expect(memo.camel).toBe(5);
  for (const look of [...looks, _.size, _.isEmpty, _.keys, _.map, _.cloneDeep, reactive]) look(memo);
  jestExpect(memo).toEqual({ camel: 5 });
  expect([...tied(memo).storage.keys()]).toEqual(['camel']);
});

test.each(looks)('%s sees no expired key, and sweeps it out', (look) => {
  let now = 0;
  using _clock = local(Date, 'now', () => now);
  const cache = tie(recipe('Expiring'), 10);
  cache.old = 'secret';
  now = 5;
  cache.fresh = 1;
  now = 10;
  expect(look(cache)).toEqual(look(tie(TieStdHash, { fresh: 1 })));
  expect(tied(cache).storage.size).toBe(1);
});

test('a fixed set of keys refuses others, and can be compared and wrapped', () => {
  const point = tie(recipe('Fixed'), { x: 1 });
  expect(() => point.z).toThrow('No such key: z');
  delete point.x;
  reactive(point).x = 2;
  jestExpect(point).toEqual({ x: 2 });
  expect(_.size({ ...point })).toBe(1);
});
