import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

test('a view is read and edited without casts, with a stated shape or none', () => {
  const packages = join(import.meta.dirname, '../..');
  const program = ts.createProgram([join(import.meta.dirname, 'typed-use.ts')], {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    // A browser's types, and none of Node's.
    types: [],
    paths: { '@perltie/tie/kind': [`${packages}/tie/src/kind.ts`], '@perltie/*': [`${packages}/*/src/index.ts`] },
  });
  const errors = ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    const line = file && file.getLineAndCharacterOfPosition(start).line + 1;
    return `${file?.fileName}:${line}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
  });
  expect(errors).toEqual([]);
});
