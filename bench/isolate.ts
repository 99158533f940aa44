import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const FLAG = '--subject';

/**
 * Runs the function that the module at `moduleUrl` exports as `name` in a new process, and returns its result.
 * No subject then inherits another's compiled code or garbage. Arguments and result travel as JSON; `gc` is exposed.
 */
export function isolate<Result>(moduleUrl: string, name: string, ...args: unknown[]): Result {
  const request = JSON.stringify([moduleUrl, name, args]);
  const command = [
    '--expose-gc',
    '--import',
    import.meta.resolve('tsx'),
    fileURLToPath(import.meta.url),
    FLAG,
    request,
  ];
  const output = execFileSync(process.execPath, command, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
  return JSON.parse(output) as Result;
}

/** The bytes of heap that are still in use after a collection. It works only in an isolated process. */
export function heapUsed(): number {
  gc!();
  return process.memoryUsage().heapUsed;
}

/** Prints a Markdown table under a heading. */
export function printTable(title: string, header: string[], rows: (string | number)[][]): void {
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`\n### ${title}\n\n${lines.join('\n')}`);
}

async function serve(request: string): Promise<void> {
  const [moduleUrl, name, args] = JSON.parse(request) as [string, string, unknown[]];
  const module = (await import(moduleUrl)) as Record<string, (...args: unknown[]) => unknown>;
  console.log(JSON.stringify((await module[name](...args)) ?? null));
}

// Not awaited: the subject's module imports this one, and would wait for it for ever.
if (process.argv[2] === FLAG) void serve(process.argv[3]);
