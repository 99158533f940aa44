import { Directive, NamedSection, UnnamedSection } from '@perltie/config-generic';
import { describe, expect, test } from 'vitest';
import { apache, errorOf, generic, parsers, treeOf } from './trees.js';

function edited(parser, text, edit) {
  const config = parser.parse(text);
  edit(config);
  expect(treeOf(parser.parse(config.toString()))).toEqual(treeOf(config));
  return config.toString();
}

describe('setting arguments', () => {
  test.each([
    ['apache', '\tA   x\t"y"  z  \r\n', ['x', 'new', 'z'], '\tA   x\t"new"  z  \r\n'],
    ['apache', "A 'x'\n", ["it's"], "A 'it\\'s'\n"],
    ['apache', 'A x \\\n  y \\\n  z\n', ['x', 'w', 'z'], 'A x \\\n  w \\\n  z\n'],
    ['apache', 'A x \\\n  y \\\n  z\n', ['x', 'z'], 'A x \\\n  z\n'],
    ['apache', 'A "x" "z"\n', ['x', 'y', 'z'], 'A "x" y "z"\n'],
    ['apache', 'A x', ['a b', '', '#', '\\.php$', 'C:\\'], 'A "a b" "" "#" \\.php$ "C:\\\\"'],
    ['apache', 'A x\n', ['${ROOT}/log'], 'A "${ROOT}/log"\n'],
    ['apache', 'A x\\ y\n', ['x\\'], 'A "x\\\\"\n'],
    ['apache', 'A "open\n', ['open', 'b'], 'A open b\n'],
    ['apache', 'A x y\n', [], 'A\n'],
    ['apache', 'RewriteRule a b\n', ['^a\\ b\\\\', 'say "hi"'], 'RewriteRule "^a\\ b\\\\" \'say "hi"\'\n'],
    ['apache', 'RewriteCond a b\n', ['a', '^GET\\ /'], 'RewriteCond a ^GET\\ /\n'],
    ['generic', 'A = x, y\n', ['x', 'y', 'p,q'], 'A = x, y, "p,q"\n'],
    ['generic', 'A x,\n', [], 'A\n'],
    ['generic', 'A = x, y\n', ['y'], 'A = y\n'],
    ['generic', 'A x\n', ['=', '<<END'], 'A "=" "<<END"\n'],
    ['generic', ' A = x\r\n', ['one\nEND'], ' A = <<END1\r\none\r\nEND\r\n END1\r\n'],
    ['generic', 'A <<EOT\nold\n  EOT\n', ['new'], 'A <<EOT\nnew\n  EOT\n'],
    ['generic', 'A <<EOT\nold\nEOT\n', ['x', 'y'], 'A x y\n'],
  ])('%s: %j to %j', (dialect, text, args, expected) => {
    expect(edited(parsers[dialect], text, (config) => config.getContent()[0].setArgument(args))).toBe(expected);
  });

  test('of a section changes only its opening tag', () => {
    const text = '<Limit  GET POST> # why\n</limit>\n';
    const set = (value) => edited(apache, text, (config) => config.get('Limit').setArgument(value));
    expect(set(['GET', 'PUT'])).toBe('<Limit  GET PUT> # why\n</limit>\n');
    expect(set('a>b')).toBe('<Limit  "a>b"> # why\n</limit>\n');
    expect(set('GET POST')).toBe(text);
  });

  test.each([
    ['apache', 'A x\n', ['a\nInclude /etc'], /line break/],
    ['apache', 'RewriteRule a b\n', ['a', `"it's" x`], /both kinds/],
    ['generic', 'A x\n', ['a\nb', 'c'], /only argument/],
    ['generic', 'A x\n', ['a\rb'], /U\+000D/],
    ['generic', 'A x\n', ['\0'], /U\+0000/],
    ['generic', 'A x\n', ['\ud800'], /U\+D800/],
  ])('%s: %j refuses %j', (dialect, text, args, cause) => {
    const config = parsers[dialect].parse(text);
    const error = errorOf(() => config.getContent()[0].setArgument(args));
    expect([error.code, error.line, config.toString()]).toEqual(['UNWRITABLE', 1, text]);
    expect(error.message).toMatch(cause);
  });

  test('checks types and the index', () => {
    const directive = new Directive('A', ['x']);
    directive.setArgument('y', 1);
    for (const index of [-1, 3, 0.5]) expect(() => directive.setArgument('z', index)).toThrow(RangeError);
    for (const args of [['z'], [80, 0], [[null]], [Array(1)]])
      expect(() => directive.setArgument(...args)).toThrow(TypeError);
    expect(directive.getArgument()).toEqual(['x', 'y']);
    expect(() => new NamedSection('A', [])).toThrow(TypeError);
  });
});

describe('adding', () => {
  const add = (text) => edited(apache, text, (config) => config.addElement(new Directive('New', ['1'])));

  test('follows the indentation and line ends of the file', () => {
    const text = '<A>\r\n\tB 1\r\n\t# end\r\n</A>\r\n<C>\r\n</C>\r\n';
    const result = edited(apache, text, (config) => {
      config.get('A').addElement(new NamedSection('D', 'x y', [new Directive('E')]));
      config.get('C').addElement(new Directive('F'));
    });
    expect(result).toBe('<A>\r\n\tB 1\r\n\t# end\r\n\t<D "x y">\r\n\t\tE\r\n\t</D>\r\n</A>\r\n<C>\r\n\tF\r\n</C>\r\n');
  });

  test.each([
    ['', 'New 1\n'],
    ['A 1', 'A 1\nNew 1\n'],
    ['A 1\\', 'A 1\\ \nNew 1\n'],
    ['A 1 \\\n', 'A 1 \\\n \nNew 1\n'],
    ['# note \\\n', '# note \\\n \nNew 1\n'],
    ['<IfModule a>\n  <B>\n', '<IfModule a>\n  <B>\n  </B>\n</IfModule>\nNew 1\n'],
  ])('after the unfinished end of %j', (text, expected) => {
    expect(add(text)).toBe(expected);
    const undone = edited(apache, text, (config) => {
      config.addElement(new Directive('New'));
      config.removeElement(config.get('New'));
    });
    expect(undone).toBe(text);
  });

  test.each(['', 'a b', 'a\nb', '#a', '<a', 'a>', '"a', 'a\\', '\ufeffa'])('refuses the name %j', (name) => {
    expect(errorOf(() => new Directive(name)).code).toBe('BAD_NAME');
  });

  test('refuses in the generic dialect a name with "=", and a named section twice', () => {
    const text = '<a x>\n</a>\n<a y>\n</a>\n';
    const config = generic.parse(text);
    const [x, y] = config.getContent();
    const twins = () => [new NamedSection('b', '1'), new NamedSection('b', '1')];
    expect(errorOf(() => config.addElement(new Directive('a=b'))).code).toBe('BAD_NAME');
    for (const edit of [
      () => config.addElement(new NamedSection('a', 'x')),
      () => y.setArgument('x'),
      () => config.setContent(twins()),
      () => config.addElement(new UnnamedSection('c', twins())),
    ]) {
      expect(errorOf(edit).code).toBe('DUPLICATE_SECTION');
    }
    expect(config.toString()).toBe(text);
    x.setArgument('z');
    y.setArgument('x');
    expect(config.toString()).toBe('<a z>\n</a>\n<a x>\n</a>\n');
  });

  test('works without a parser', () => {
    const section = new NamedSection('site', 'a', [new Directive('port', '80')]);
    expect(String(section)).toBe('<site a>\n    port 80\n</site>\n');
    expect(new UnnamedSection('', [section, new Directive('end')]).toString()).toBe(`${section}end\n`);
    expect(section.line).toBe(0);
  });
});

describe('removing and rearranging', () => {
  const text = '# a\nA 1\n# b\nB \\\n 2\n# c\nC 3\n# end\n';

  test('removal leaves the comments', () => {
    const config = apache.parse(text);
    const element = config.get('B');
    expect([config.removeElement(element), config.removeElement(element)]).toEqual([true, false]);
    expect(config.toString()).toBe('# a\nA 1\n# b\n# c\nC 3\n# end\n');
  });

  test.each([
    [([a, b, c]) => [a, b, c], text],
    [([a, b, c]) => [c, b, a], '# c\nC 3\n# b\nB \\\n 2\n# a\nA 1\n# end\n'],
    [([a, , c]) => [a, new Directive('N'), c], '# a\nA 1\n# b\nN\n# c\nC 3\n# end\n'],
    [([a, b, c]) => [a, new Directive('N'), b, c], text.replace('# b', 'N\n# b')],
    [() => [], '# a\n# b\n# c\n# end\n'],
  ])('setContent keeps every comment (%#)', (arrange, expected) => {
    expect(edited(apache, text, (config) => config.setContent(arrange(config.getContent())))).toBe(expected);
  });

  test('an element moves with its spelling and inner comments', () => {
    const from = apache.parse("<A 'x'>\n  # why\n  B  1 \\\n 2\n</A>\nC\n");
    const result = edited(apache, '<T>\r\n\tD\r\n</T>\r\n', (config) => config.get('T').addElement(from.get('A')));
    expect(result).toBe("<T>\r\n\tD\r\n\t<A 'x'>\r\n\t  # why\r\n\t  B  1 \\\r\n 2\r\n\t</A>\r\n</T>\r\n");
    expect(from.toString()).toBe('C\n');
  });

  test('between dialects it keeps its meaning', () => {
    const move = (from, text, to) => edited(to, '', (config) => config.addElement(from.parse(text).get('A')));
    expect(move(generic, '<A>\n# c \\\nB = 1,2\n</A>', apache)).toBe('<A>\n# c \\ \nB 1 2\n</A>\n');
    expect(move(apache, '<A>\n# c \\\nhidden\nB 1,2\n</a>', generic)).toBe('<A>\n# c \\ \n# hidden\nB "1,2"\n</A>\n');
  });

  test('faulty tags are mended when they leave the place that excused them', () => {
    const move = (text, name) =>
      edited(apache, '', (config) => config.addElement(apache.parse(text).getContent()[0].get(name)));
    expect(move('<IfModule a>\n<Macro m\n</Macro>\n</IfModule>', 'Macro')).toBe('<Macro m>\n</Macro>\n');
    expect(move('<Macro m>\n<A>\n</B>\n</Macro>', 'A')).toBe('<A>\n# </B>\n</A>\n');
    expect(move('<S>\n<Macro m>\n</B>\n<A>\n</Macro>\n</S>', 'Macro')).toBe('<Macro m>\n</B>\n<A>\n</Macro>\n');
  });

  test('a refused move changes neither tree', () => {
    const source = '<A>\nB <<E\n1\n2\nE\n</A>\n';
    const [from, to] = [generic.parse(source), apache.parse(text)];
    expect(errorOf(() => to.setContent([new Directive('N'), from.get('A')])).code).toBe('UNWRITABLE');
    expect([from.toString(), to.toString()]).toEqual([source, text]);
  });

  test('cycles, roots, repeats and too many levels are refused', () => {
    const config = generic.parse('<a>\n'.repeat(256) + '</a>\n'.repeat(256));
    const outer = config.get('a');
    const directive = new Directive('d');
    expect(errorOf(() => outer.get('a').addElement(outer)).code).toBe('BAD_MOVE');
    expect(errorOf(() => outer.setContent([outer])).code).toBe('BAD_MOVE');
    expect(errorOf(() => outer.addElement(generic.parse(''))).code).toBe('BAD_MOVE');
    expect(errorOf(() => outer.setContent([directive, directive])).code).toBe('BAD_MOVE');
    expect(errorOf(() => new UnnamedSection('b', [outer])).code).toBe('TOO_DEEP');
    expect(() => outer.addElement('a 1')).toThrow(TypeError);
    expect(config.getContent()).toHaveLength(1);
  });
});
