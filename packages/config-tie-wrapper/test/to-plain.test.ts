import { ConfigGeneric } from '@perltie/config-generic';
import { ConfigTieWrapper, tie, toPlain, untie } from '@perltie/config-tie-wrapper';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../../test/support/runs.js';

const apache = new ConfigGeneric(undefined, { dialect: 'apache' });

const partsOf = (view) => (typeof view === 'string' ? [] : [view, ...Object.values(view).flatMap(partsOf)]);

test('a copy is what the view shows, for any config and options', () => {
  const name = fc.constantFrom('a', 'A', 'b', '__proto__', 'toString');
  const args = fc.constantFrom('', ' x', ' y', ' x y', ' ""', ' __proto__');
  const { body } = fc.letrec((self) => ({
    body: fc
      .array(fc.oneof({ maxDepth: 2 }, self('directive'), self('section')), { maxLength: 6 })
      .map((all) => all.join('')),
    directive: fc.tuple(name, args).map(([word, rest]) => `${word}${rest}\n`),
    section: fc.tuple(name, args, self('body')).map(([word, rest, inner]) => `<${word}${rest}>\n${inner}</${word}>\n`),
  }));
  const options = fc.record({ hashNamedSections: fc.boolean(), tieDirectives: fc.constantFrom('auto', 'yes', 'no') });
  fc.assert(
    fc.property(body, options, name, (text, chosen, marked) => {
      const config = apache.parse(text);
      config.makeMultiple(marked);
      const view = tie(ConfigTieWrapper, { config, ...chosen });
      for (const part of partsOf(view)) expect(JSON.stringify(toPlain(part))).toBe(JSON.stringify(part));
    }),
    { numRuns: runs(500) },
  );
});

test('a part that was taken before an edit is copied as it is now', () => {
  const config = apache.parse('A 1\nA 2\n<S x>\nB 1\n</S>\n<S x>\n</S>\n<S y>\n</S>');
  const view = tie(ConfigTieWrapper, { config });
  const parts = [view.A, view.S, view.S.x];
  config.setContent(config.getContent().slice(1, 3));
  expect(parts.map(toPlain)).toStrictEqual([['2'], { x: { B: '1' } }, [{ B: '1' }]]);
});

test("a copy goes through a subclass's hooks", () => {
  class Masked extends ConfigTieWrapper {
    FETCH(key) {
      return key === 'Secret' ? '***' : super.FETCH(key);
    }
  }
  const config = apache.parse('Secret x\n<S>\nA 1\n</S>');
  expect(toPlain(tie(Masked, { config }))).toEqual({ Secret: '***', S: { A: '1' } });
});

test('an untied view has no copy', () => {
  const view = tie(ConfigTieWrapper, { config: apache.parse('A 1') });
  untie(view);
  expect(() => toPlain(view)).toThrow(/needs a view/);
});
