// Gives every manifest the common shape, and lists every package in the root's.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { shapedFiles } from './shape.js';
import { root } from './workspace.js';

for (const [name, text] of shapedFiles()) {
  const path = join(root, name);
  if (existsSync(path) && readFileSync(path, 'utf8') === text) continue;
  writeFileSync(path, text);
  console.log(`Wrote ${name}`);
}
