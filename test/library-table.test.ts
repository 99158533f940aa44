// The claims of the table "Other libraries" in docs/hooks.md, row by row.
import assert from 'node:assert';
import { createRequire } from 'node:module';
import { mock } from 'node:test';
import { TieStdArray } from '@perltie/tie-std-array';
import { TieStdHash, assign, local, tie, tied } from '@perltie/tie-std-hash';
import { computed, reactive } from '@vue/reactivity';
import { expect as jestExpect } from 'expect';
import { Immer, produce } from 'immer';
import _ from 'lodash';
import { observable, toJS } from 'mobx';
import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import sinon from 'sinon';
import { compileModule } from 'svelte/compiler';
import * as svelteRuntime from 'svelte/internal/client';
import { proxy, snapshot } from 'valtio/vanilla';
import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { z } from 'zod';

const withOwnHooks = (Base) =>
  class extends Base {
    stored = [];
    FETCH(key) {
      return super.FETCH(key);
    }
    STORE(key, value) {
      this.stored.push(value);
      super.STORE(key, value);
    }
  };
const Hash = withOwnHooks(TieStdHash);

class Described extends Hash {
  static DATA_DESCRIPTORS = true;
}

describe.each([
  ['hash', Hash, { 0: 1 }, z.record(z.string(), z.number())],
  ['array', withOwnHooks(TieStdArray), [1], z.array(z.number())],
])('a tied %s', (_name, Class, plain, schema) => {
  test('works with lodash, yaml, Zod and the test runners', () => {
    const variable = tie(Class, plain);
    expect([_.cloneDeep(variable), _.isEqual(variable, plain), schema.parse(variable)]).toEqual([plain, true, plain]);
    expect(stringify(variable)).toBe(stringify(plain));
    assert.deepStrictEqual(variable, plain);
    for (const check of [expect, jestExpect]) check(variable).toStrictEqual(plain);
  });

  test("hears of Vue's writes", () => {
    const variable = tie(Class, plain);
    const state = reactive(variable);
    const seen = computed(() => state[0]);
    expect(seen.value).toBe(1);
    state[0] = 2;
    expect([seen.value, tied(variable).stored]).toEqual([2, [1, 2]]);
  });

  test("is frozen by immer's produce, unless that is turned off", () => {
    const change = (draft) => void draft.n++;
    expect(() => produce({ n: 1 }, (draft) => void (draft.part = tie(Class, plain)))).toThrow(/cannot be frozen/);
    expect(new Immer({ autoFreeze: false }).produce({ n: 1, part: tie(Class, plain) }, change)).toEqual({
      n: 2,
      part: plain,
    });
  });
});

test('immer takes a copy', () => {
  expect(produce({ ...tie(Hash, { a: 1 }) }, (draft) => void draft.a++)).toEqual({ a: 2 });
});

test('valtio, sinon and node:test work with DATA_DESCRIPTORS', () => {
  const hash = tie(Described, { user: { n: 1 }, f: () => 'real', g: () => 'real' });
  const state = proxy(hash);
  snapshot(state);
  state.user.n++;
  sinon.stub(hash, 'f').returns('stub');
  mock.method(hash, 'g', () => 'mock');
  expect([snapshot(state).user.n, hash.f(), hash.g()]).toEqual([2, 'stub', 'mock']);
});

test("MobX's writes skip STORE until they are written back", () => {
  const hash = tie(Described, { a: 1 });
  const state = observable(hash);
  state.a++;
  expect(hash.a).toBe(1);
  assign(hash, toJS(state));
  expect(tied(hash).stored).toEqual([1, 2]);
});

test("Svelte's writes to a value in a descriptor skip STORE until they are written back", () => {
  const source = 'export function change(h) { const state = $state(h); state.a++; return $state.snapshot(state); }';
  const { code } = compileModule(source, { generate: 'client' }).js;
  const change = new Function('$', `${code.replace(/^import .*$/gm, '').replace('export ', '')}; return change;`)(
    svelteRuntime,
  );
  const withAccessors = tie(Hash, { a: 1 });
  change(withAccessors);
  expect(tied(withAccessors).stored).toEqual([1, 2]);
  const hash = tie(Described, { a: 1 });
  const changed = change(hash);
  expect(hash.a).toBe(1);
  assign(hash, changed);
  expect(tied(hash).stored).toEqual([1, 2]);
});

test('React freezes style in development, and takes other props', async () => {
  const hash = tie(Hash, { color: 'red' });
  const Colour = ({ theme }) => createElement('p', { style: { ...theme } });
  expect(renderToString(createElement(Colour, { theme: hash }))).toBe('<p style="color:red"></p>');
  // Only the client freezes, as it sets up an element. This is as much of a page as it needs to get there.
  const require = createRequire(import.meta.url);
  const node = () => ({
    nodeType: 1,
    tagName: 'DIV',
    style: {},
    ownerDocument: document,
    addEventListener() {},
    appendChild() {},
    removeChild() {},
  });
  const document = { nodeType: 9, addEventListener() {}, createElement: node };
  const errors = [];
  const { createRoot } = require('react-dom/client');
  using _window = local(globalThis, 'window', { document, HTMLIFrameElement: class {} });
  const root = createRoot(node(), { onUncaughtError: (error) => errors.push(error.message) });
  require('react-dom').flushSync(() => root.render(createElement(Colour, { theme: hash })));
  expect(errors).toEqual([]);
  require('react-dom').flushSync(() => root.render(createElement('b', { style: hash })));
  expect(errors).toEqual(['A tied variable cannot be frozen or redefined']);
  // React's scheduled work needs the window too.
  await new Promise((done) => setImmediate(() => setImmediate(done)));
});
