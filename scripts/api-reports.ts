// What each public entry exports, as API Extractor reports it from the built declarations.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig, type ExtractorMessage } from '@microsoft/api-extractor';
import { type Entry, entries, root } from './workspace.js';

const declarationsOf = ({ name, file }: Entry): string => join(root, 'packages', name, 'dist/cjs', `${file}.d.ts`);

const reportNameOf = ({ name, file }: Entry): string => (file === 'index' ? name : `${name}.${file}`);

/** A private entry has no report. Its path makes it count as local, so what a public one takes from it is spelt out. */
const compilerOptions = {
  module: 'nodenext',
  target: 'es2023',
  types: ['node'],
  strict: true,
  skipLibCheck: true,
  paths: Object.fromEntries(
    entries.filter((entry) => !entry.isPublic).map((entry) => [entry.specifier, [declarationsOf(entry)]]),
  ),
};

const configOf = (entry: Entry, folder: string): ExtractorConfig =>
  ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(root, 'packages', entry.name, 'package.json'),
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: declarationsOf(entry),
      compiler: { overrideTsconfig: { compilerOptions, files: [declarationsOf(entry)] } },
      newlineKind: 'lf',
      apiReport: {
        enabled: true,
        includeForgottenExports: true,
        reportFileName: reportNameOf(entry),
        reportFolder: folder,
        reportTempFolder: folder,
      },
    },
  });

/** The text that each report should have, by its name in api/. */
export function apiReports(): Map<string, string> {
  const folder = mkdtempSync(join(tmpdir(), 'perltie-api-'));
  try {
    const configs = entries.filter((entry) => entry.isPublic).map((entry) => configOf(entry, folder));
    // One run of the compiler serves all entries.
    const additionalEntryPoints = configs.map((config) => config.mainEntryPointFilePath);
    const compilerState = CompilerState.create(configs[0], { additionalEntryPoints });
    return new Map(
      configs.map((config) => {
        const { succeeded } = Extractor.invoke(config, { compilerState, localBuild: true, messageCallback });
        const [{ fileName }] = config.reportConfigs;
        if (!succeeded) throw new Error(`API Extractor could not make ${fileName}`);
        return [fileName, readFileSync(join(folder, fileName), 'utf8')];
      }),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Lets only errors be printed. */
function messageCallback(message: ExtractorMessage): void {
  message.handled = message.logLevel !== 'error';
}
