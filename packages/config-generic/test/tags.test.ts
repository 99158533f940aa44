import { NamedSection } from '@perltie/config-generic';
import { describe, expect, test } from 'vitest';
import { apache, errorOf, generic } from './trees.js';

const open = (tag) => apache.parse(`<${tag}>\n</${tag.split(' ')[0]}>\n`).getContent()[0];
const tagOf = (section) => `${section}`.split('\n')[0].slice(1, -1);

function added(section, parser = apache) {
  parser.parse('').addElement(section);
  return tagOf(section);
}

describe('a string that must be meant as several arguments', () => {
  const CASES = [
    ['VirtualHost', '*:8080 *:81'],
    ['Files', '~ y'],
    ['Directory', '~ ^/a b'],
    ['LimitExcept', 'GET PUT'],
    ['IfVersion', '>= 2.4'],
  ];

  test.each(CASES)('is refused for <%s %s>, and the array form is named', (name, value) => {
    for (const section of [open(`${name} a b`), open(`${name.toLowerCase()} a`), new NamedSection(name, 'a')]) {
      const before = section.getArguments();
      const error = errorOf(() => section.setArgument(value));
      expect([error.code, section.getArguments()]).toEqual(['UNWRITABLE', before]);
      expect(error.message).toContain(`an array, such as ${JSON.stringify(value.split(' '))}`);
    }
    expect(errorOf(() => new NamedSection(name, value)).code).toBe('UNWRITABLE');
    expect(errorOf(() => added(new NamedSection(name.toLowerCase(), value))).code).toBe('UNWRITABLE');
    expect(errorOf(() => open(`${name} a`).setArgument(value, 0)).code).toBe('UNWRITABLE');
  });

  test('is refused in any tag that has several', () => {
    expect(errorOf(() => open('Other a b').setArgument('a c')).code).toBe('UNWRITABLE');
  });

  test("is one argument in an application's own section", () => {
    expect(added(new NamedSection('limit', 'per user'), generic)).toBe('limit "per user"');
    expect(added(new NamedSection('User', 'Ann Lee'))).toBe('User "Ann Lee"');
  });
});

test.each([
  ['Directory /a', ['/a b'], 'Directory "/a b"'],
  ['Directory ~ x', ['/a b'], 'Directory "/a b"'],
  ['Files ~ x', ['a b', 1], 'Files ~ "a b"'],
  ['VirtualHost *:80  *:81', ['*:8080', 0], 'VirtualHost *:8080  *:81'],
  ['VirtualHost *:80', ['*:81', 1], 'VirtualHost *:80 *:81'],
  ['VirtualHost *:80 *:81', ['*:80 *:81'], 'VirtualHost *:80 *:81'],
  ['IfFile "/a"', ['!/a'], 'IfFile !"/a"'],
  ['IfFile !"/a b"', ['/c'], 'IfFile "/c"'],
  ['IfModule a', ['!a'], 'IfModule !a'],
])('<%s> with setArgument of %j is <%s>', (tag, args, expected) => {
  const section = open(tag);
  section.setArgument(...args);
  expect(tagOf(section)).toBe(expected);
});

test('an index past the end is refused', () => {
  expect(() => open('VirtualHost *:80').setArgument('*:81', 2)).toThrow(RangeError);
});

test('the "!" of a condition stays outside the quotes', () => {
  expect(added(new NamedSection('IfFile', '!/no such'))).toBe('IfFile !"/no such"');
  expect(open('IfFile !"/no such"').getArguments()).toEqual(['!/no such']);
  expect(added(new NamedSection('If', '!-f x'))).toBe('If "!-f x"');
});
