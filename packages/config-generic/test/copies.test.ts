import { runInNewContext } from 'node:vm';
import * as ours from '@perltie/config-generic';
import { expect, test, vi } from 'vitest';

vi.resetModules();
const theirs = await import('@perltie/config-generic');

test('instanceof knows the classes of another installed copy', () => {
  expect(theirs.Directive).not.toBe(ours.Directive);
  const config = new theirs.ConfigGeneric().parse('a\n<b>\n</b>\n<c d>\n</c>');
  const names = ['ConfigElement', 'Directive', 'Section', 'UnnamedSection', 'NamedSection'];
  expect(names.map((name) => config.getContent(undefined, ours[name]).map((element) => element.name))).toEqual([
    ['a', 'b', 'c'],
    ['a'],
    ['b', 'c'],
    ['b'],
    ['c'],
  ]);
  expect(() => new theirs.ConfigGeneric().parse('<a>')).toThrow(ours.ConfigError);
});

test('nothing else is an instance, and a subclass has only its own', () => {
  class Port extends ours.Directive {}
  const others = [null, undefined, 'a', {}, Object.create(null), ours.Directive.prototype];
  expect(others.filter((value) => value instanceof ours.Directive)).toEqual([]);
  expect([new Port('a') instanceof theirs.Directive, new Port('a') instanceof Port]).toEqual([true, true]);
  expect([new ours.Directive('a') instanceof Port, new Error() instanceof ours.ConfigError]).toEqual([false, false]);
});

test("one copy edits and verifies another's elements", () => {
  const config = new theirs.ConfigGeneric().parse('a 1\n');
  config.addElement(new ours.NamedSection('s', 't', [new theirs.Directive('b', 'x y')]));
  expect(config.toString()).toMatch(/^a 1\n<s t>\n +b "x y"\n<\/s>\n$/);
  expect(() => new ours.ConfigGeneric('SingleDirective a /1/').verify(config)).toThrow(/unknown section <s t>/);
});

test('bytes may come from another realm', () => {
  expect(new ours.ConfigGeneric().parse(runInNewContext('Uint8Array.of(97).buffer')).toString()).toBe('a');
});
