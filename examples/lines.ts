import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { TieFile, tie, tied, untie } from '@perltie/tie-file';

/** Edits a file from Windows as an array, all or nothing, and shows that its line ends are kept. */
export function showLines(): void {
  const folder = mkdtempSync(join(tmpdir(), 'perltie-tour-'));
  const path = join(folder, 'hosts.txt');
  try {
    writeFileSync(path, '127.0.0.1 localhost\r\n10.0.0.7 retired\r\n10.0.0.8 printer\r\n');
    const lines = tie(TieFile, path);
    tied(lines).transaction(() => {
      lines[0] += ' # checked';
      lines.splice(1, 1);
      lines.push('10.0.0.9 scanner');
    });
    console.log(lines);
    untie(lines);
    console.log('The file keeps its line ends:', JSON.stringify(readFileSync(path, 'utf8')));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
