// Rewrites the reports in api/.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { apiReports } from './api-reports.js';
import { root } from './workspace.js';

const folder = join(root, 'api');
const reports = apiReports();
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder);
for (const [name, text] of reports) writeFileSync(join(folder, name), text);
console.log(`Wrote ${reports.size} reports. \`git diff api\` shows what has changed.`);
