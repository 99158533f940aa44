// What an editor shows while a call of `tie` is being typed, from the built declarations.
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

const file = join(import.meta.dirname, 'typing.mts');
const CLASSES = `import { TieHash, TieStdHash, tie } from '@perltie/tie-std-hash';
declare class Two extends TieHash { constructor(path: string, limit: number); FETCH(): 1 }
declare class Memo<V> extends TieHash<V> { constructor(compute: (key: string) => V, limit?: number); FETCH(): V }
declare class Made extends TieHash { static TIEHASH(name: string, size?: number): Made; FETCH(): 1 }
`;
let text = '';

const service = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => true,
  getCompilationSettings: () => ({ strict: true, module: ts.ModuleKind.NodeNext, types: [] }),
  getScriptFileNames: () => [file],
  getScriptVersion: (name) => (name === file ? text : ''),
  getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(name === file ? text : ts.sys.readFile(name)),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
});

test.each([
  ['tie(Two, |)', 'path: string, limit: number'],
  ["tie(Two, 'a', |)", 'path: string, limit: number'],
  ["tie(Two, 'a', 1|)", 'path: string, limit: number'],
  ['tie(Two, 1|)', 'path: string, limit: number'],
  ['tie(Made, |)', 'name: string, size?: number | undefined'],
  ["tie(Made, 'a', |)", 'name: string, size?: number | undefined'],
  ['tie(Memo, |)', 'compute: (key: string) => unknown, limit?: number | undefined'],
  ['tie(Memo<string>, |)', 'compute: (key: string) => string, limit?: number | undefined'],
  ['tie(Memo, (key: string) => key.length, |)', 'compute: (key: string) => number, limit?: number | undefined'],
  ['tie(Memo, (key) => key.length, |)', 'compute: (key: string) => number, limit?: number | undefined'],
])("%s shows the class's own parameters, and documentation", (call, expected) => {
  text = CLASSES + call.replace('|', '');
  const { items, selectedItemIndex } = service.getSignatureHelpItems(file, CLASSES.length + call.indexOf('|'), {});
  const parametersOf = (item) => item.parameters.map(({ displayParts }) => ts.displayPartsToString(displayParts));
  expect(parametersOf(items[selectedItemIndex]).slice(1).join(', ')).toBe(expected);
  for (const item of items) {
    expect(parametersOf(item).join()).not.toContain('never');
    expect(ts.displayPartsToString(item.documentation)).toContain('calls the hooks');
  }
});
