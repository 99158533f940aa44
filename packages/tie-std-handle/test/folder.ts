import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'tie-std-handle-'));
afterAll(() => rmSync(folder, { recursive: true }));
let count = 0;

/** A new path, with a file at it if contents are given. */
export function temporary(contents?) {
  const path = join(folder, String(count++));
  if (contents !== undefined) writeFileSync(path, contents);
  return path;
}
