import { ConfigError, ConfigGeneric, type ConfigProblem } from '@perltie/config-files';
import { load, type LoadFlags } from '../shell/load-flags.js';
import { readFile } from '../shell/read-file.js';
import { formatProblems, type Report } from '../shell/report.js';

/** The parser is not told the name of a spec, and calls it `<spec>`. */
const inFile = (filename: string, problem: ConfigProblem): ConfigProblem => ({
  ...problem,
  filename,
  message: filename + problem.message.slice(problem.filename.length),
});

/** The problems are this command's result, so they go to standard output. */
export function check(report: Report, file: string, flags: LoadFlags & { spec?: string }): void {
  const { spec, dialect } = flags;
  try {
    const parser = new ConfigGeneric(spec === undefined ? undefined : readFile(spec), { dialect });
    const site = load(file, flags);
    report.print(formatProblems('warning', site.warnings));
    parser.verify(site.config);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    const problems = error.problems.map((each) => (spec && each.filename === '<spec>' ? inFile(spec, each) : each));
    report.print(formatProblems('error', problems));
    report.status = 1;
  }
}
