import { inspect } from 'node:util';
import { ConfigGeneric, Directive, NamedSection, UnnamedSection } from '@perltie/config-generic';
import {
  ConfigTieWrapper,
  assign,
  clear,
  each,
  remove,
  scalar,
  tie,
  tied,
  toPlain,
  untie,
} from '@perltie/config-tie-wrapper';
import { clear as clearArray } from '@perltie/tie-array';
import { TieHash, tied as tiedOfHashes } from '@perltie/tie-hash';
import { describe, expect, test } from 'vitest';

const apache = new ConfigGeneric(undefined, { dialect: 'apache' });

const TEXT = `Listen 80
User www
listen 443 https
Options A B
<Host b>
  Name one
</Host>
<Log>
  Flag
</Log>
<Host a>
  Name two
</Host>
<HOST b>
  Name three
</HOST>
`;

function open(options = {}, text = TEXT) {
  const config = apache.parse(text);
  return { config, view: tie(ConfigTieWrapper, { config, ...options }) };
}

describe('shape', () => {
  const [one, two, three] = ['one', 'two', 'three'].map((Name) => ({ Name }));
  const plain = {
    Listen: ['80', ['443', 'https']],
    User: 'www',
    Options: ['A', 'B'],
    Host: { b: [one, three], a: two },
    Log: { Flag: '' },
  };

  test.each([
    [{}, plain],
    [{ tieDirectives: 'no' }, plain],
    [{ hashNamedSections: false }, { ...plain, Host: [one, two, three] }],
    [
      { tieDirectives: 'yes', hashNamedSections: false },
      {
        ...plain,
        Listen: [['80'], ['443', 'https']],
        User: ['www'],
        Host: [one, two, three].map(({ Name }) => ({ Name: [Name] })),
        Log: { Flag: [] },
      },
    ],
  ])('with %j', (options, expected) => {
    const { view } = open(options);
    expect(toPlain(view)).toStrictEqual(expected);
    expect(JSON.stringify(view)).toBe(JSON.stringify(expected));
  });

  test.each([
    ['no', [false, false]],
    ['auto', [false, true]],
    ['yes', [true, true]],
  ])('tieDirectives: %s', (tieDirectives, arrays) => {
    const { config, view } = open({ tieDirectives });
    ['User', 'Options'].forEach((name, index) => {
      expect(Array.isArray(view[name])).toBe(arrays[index]);
      expect(arrays[index] ? tied(view[name]) : view[name]).toBe(config.get(name));
    });
  });

  test('keys come in file order with their first spelling, and match in any case', () => {
    const { view } = open();
    expect(Object.keys(view)).toEqual(['Listen', 'User', 'Options', 'Host', 'Log']);
    expect([scalar(view), scalar(view.Host), 'USER' in view, 'nope' in view, view.nope]).toEqual([
      5,
      2,
      true,
      false,
      undefined,
    ]);
    expect(view.LISTEN).toBe(view.Listen);
    expect(view.host.A).toBeUndefined();
    expect(Object.keys(open({}, '<P 443>\n</P>\n<P 80>\n</P>').view.P)).toEqual(['443', '80']);
  });

  test('case matters in the generic dialect', () => {
    expect(toPlain(tie(ConfigTieWrapper, { config: new ConfigGeneric().parse('a 1\nA 2') }))).toEqual({
      a: '1',
      A: '2',
    });
  });

  test('the hash of named sections comes last among namesakes, and a mark makes an array', () => {
    const { config, view } = open({}, '<S x>\n</S>\nS 1\n<S>\n</S>\n<T y>\n</T>\nU 2\n');
    config.makeMultiple('t');
    config.makeMultiple('U');
    config.makeMultiple('Absent');
    expect(toPlain(view)).toEqual({ S: ['1', {}, { x: {} }], T: [{ y: {} }], U: ['2'] });
  });

  test('a spec fixes the shape of Multi names', () => {
    const parser = new ConfigGeneric(
      'MultiDirective a /./\n<MultiSection m>\n</MultiSection>\n<NamedSection n>\n</NamedSection>',
    );
    const config = parser.parse('a 1\n<m>\n</m>\n<n x>\n</n>');
    expect(toPlain(tie(ConfigTieWrapper, { config }))).toEqual({ a: ['1'], m: [{}], n: { x: {} } });
  });

  test('names that objects have are ordinary keys', async () => {
    const { view } = open({}, '__proto__ a\nconstructor b\nthen c\ntoJSON d\n<S __proto__>\nx 1\n</S>\n<S "">\n</S>');
    const json = '{"__proto__":"a","constructor":"b","then":"c","toJSON":"d","S":{"__proto__":{"x":"1"},"":{}}}';
    expect([JSON.stringify(await view), JSON.stringify(toPlain(view))]).toEqual([json, json]);
    expect(Object.getPrototypeOf(toPlain(view).S)).toBe(Object.prototype);
  });

  test('logs show the values', () => {
    expect(inspect(open().view, { depth: 5 })).toMatch(/www[^]*'A', 'B'[^]*three/);
  });

  test('the deepest config, and a wide one, can be walked', () => {
    const deep = open({}, '<a b>\n'.repeat(256) + '</a>\n'.repeat(256)).view;
    expect(JSON.stringify(toPlain(deep))).toBe(JSON.stringify(deep));
    const wide = open(
      {},
      Array.from({ length: 20_000 }, (_, n) => `<S s${n}>\n</S>\n<T t>\n</T>\nD${n}\n`).join(''),
    ).view;
    const { S, T, ...rest } = toPlain(wide);
    expect([Object.keys(S).length, T.t.length, Object.keys(rest).length]).toEqual([20_000, 20_000, 20_000]);
  });
});

describe('tied', () => {
  test('gives the element behind a view, and for a gathering the section that holds it', () => {
    const { config, view } = open();
    expect(tied(view)).toBe(config);
    expect(tied).toBe(tiedOfHashes);
    expect(tied(view.Host.b[1])).toBe(config.getContent('Host')[2]);
    expect(tied(view.Listen[1])).toBe(config.getContent('Listen')[1]);
    for (const gathering of [view.Host, view.Host.b, view.Listen]) expect(tied(gathering)).toBe(config);
  });

  test('is how to edit', () => {
    const { config, view } = open();
    tied(view.Host.a).get('Name').setArgument('new', 0);
    expect([`${view.Host.a.Name}`, config.toString()]).toEqual(['new', TEXT.replace('two', 'new')]);
  });

  test('untying one variable leaves the config and the rest of the view working', () => {
    const { config, view } = open();
    [view.Log, view.Host, view.Listen].forEach(untie);
    expect(toPlain(view)).toEqual(toPlain(open().view));
    untie(view);
    expect(() => view.User).toThrow(/untied/);
    expect([tied(view), config.toString()]).toEqual([undefined, TEXT]);
  });
});

describe('liveness', () => {
  test('values keep their identity while nothing changes', () => {
    const { view } = open();
    for (const read of [
      () => view.Listen,
      () => view.Listen[1],
      () => view.Host,
      () => view.Host.b,
      () => view.Host.b[0],
      () => view.Log,
    ]) {
      expect(read()).toBe(read());
    }
  });

  test('edits show at once, also through parts taken earlier', () => {
    const { config, view } = open();
    const { Listen, Options, Host, Log } = view;
    const twins = Host.b;
    config.addElement(new Directive('LISTEN', '8080'));
    config.addElement(new NamedSection('Host', 'c'));
    tied(Options).setArgument(['C']);
    tied(twins[0]).setArgument('z');
    tied(Log).addElement(new UnnamedSection('Inner'));
    config.get('User').setArgument(['a', 'b']);

    expect([Listen.length, [...Options], Object.keys(Host), twins.length]).toEqual([3, ['C'], ['z', 'a', 'b', 'c'], 1]);
    expect([Object.keys(Log), [...view.User], `${view.Host.b.Name}`]).toEqual([['Flag', 'Inner'], ['a', 'b'], 'three']);
    expect(view.Options).toBeInstanceOf(Directive);
    config.setContent([]);
    expect([Object.keys(view), Listen.length, Object.keys(Host)]).toEqual([[], 0, []]);
  });

  test('a walk may nest, and may remove its current key', () => {
    const { config, view } = open();
    const seen = [];
    for (const [key] of each(view)) {
      config.getContent(key).forEach((element) => config.removeElement(element));
      seen.push(`${key} ${[...each(view)].length}`);
    }
    expect(seen).toEqual(['Listen 4', 'User 3', 'Options 2', 'Host 1', 'Log 0']);
  });

  test('two views of one config keep their own options', () => {
    const { config, view } = open();
    const other = tie(ConfigTieWrapper, { config, tieDirectives: 'yes' });
    expect([view.Log.Flag, other.Log.Flag].map(Array.isArray)).toEqual([false, true]);
  });

  test('a plain copy is writable and has no link', () => {
    const { config, view } = open();
    const copy = toPlain(view);
    copy.Options.push('C');
    config.get('User').setArgument('root', 0);
    expect([copy.User, view.Options.length, tied(copy.Host)]).toEqual(['www', 2, undefined]);
    expect([toPlain(view.User), toPlain(view.Options)]).toEqual(['root', ['A', 'B']]);
    expect(() => toPlain(config)).toThrow(TypeError);
  });
});

describe('writes', () => {
  function expectRefused(write, pick) {
    const { config, view } = open({ tieDirectives: 'yes' });
    for (const variable of pick(view)) {
      expect(() => write(variable)).toThrow(TypeError);
      expect(() => write(variable)).toThrow(/read-only.*setArgument/);
    }
    expect(config.toString()).toBe(TEXT);
  }

  test.each([
    (h) => (h.User = 'x'),
    (h) => (h.__proto__ = {}),
    (h) => delete h.absent,
    (h) => Object.assign(h, { a: 1 }),
    (h) => Object.defineProperty(h, 'a', { value: 1 }),
    (h) => clear(h),
    (h) => remove(h, 'User'),
    (h) => assign(h, {}),
  ])('to a hash: %s', (write) => expectRefused(write, (view) => [view, view.Log, view.Host, view.Host.a]));

  test.each([
    (a) => (a[0] = 'x'),
    (a) => (a[-1] = 'x'),
    (a) => (a.note = 'x'),
    (a) => delete a[9],
    (a) => (a.length = 0),
    (a) => a.push(),
    (a) => a.pop(),
    (a) => a.shift(),
    (a) => a.unshift('x'),
    (a) => a.splice(0, 0),
    (a) => Array.prototype.push.call(a, 'x'),
    (a) => clearArray(a),
  ])('to any array: %s', (write) =>
    expectRefused(write, (view) => [view.Listen, view.Options, view.Host.b, view.Log.Flag]),
  );

  test.each([(a) => a.sort(), (a) => a.reverse(), (a) => a.fill('x'), (a) => a.copyWithin(0, 1)])(
    'that rearrange an array: %s',
    (write) => expectRefused(write, (view) => [view.Listen, view.Options, view.Host.b]),
  );
});

describe('options', () => {
  const config = apache.parse('');

  test.each([
    [undefined, /needs options/],
    [{}, /config is mandatory/],
    [{ config: 'a 1' }, /must be a Section/],
    [{ config: new Directive('a') }, /must be a Section/],
    [{ config, TieDirectives: 'no' }, /Unknown option "TieDirectives"/],
    [{ config, tieDirectives: true }, /tieDirectives must be/],
    [{ config, hashNamedSections: 'no' }, /hashNamedSections must be/],
  ])('bad ones are refused (%#)', (options, message) => {
    expect(() => tie(ConfigTieWrapper, options)).toThrow(message);
  });

  test('the wrapper is a tie class that can be extended', () => {
    class Strict extends ConfigTieWrapper {
      FETCH(key) {
        if (!this.EXISTS(key)) throw new RangeError(`no ${key}`);
        return super.FETCH(key);
      }
    }
    expect(() => tie(Strict, { config }).Port).toThrow('no Port');
    expect(new Strict({ config })).toBeInstanceOf(TieHash);
  });
});
