import ts from 'typescript';

/** Type-checks files as a strict user's project would, and returns the errors as text. */
export function compile(files: string[], options: object = {}) {
  const settings = {
    strict: true,
    noImplicitOverride: true,
    target: 'es2022',
    module: 'nodenext',
    noEmit: true,
    ...options,
  };
  const converted = ts.convertCompilerOptionsFromJson(settings, '.');
  const program = ts.createProgram(files, converted.options);
  return ts.formatDiagnostics(
    [...converted.errors, ...ts.getPreEmitDiagnostics(program), ...program.emit().diagnostics],
    {
      getCanonicalFileName: (name) => name,
      getCurrentDirectory: () => process.cwd(),
      getNewLine: () => '\n',
    },
  );
}
