import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { apiReports } from '../scripts/api-reports.js';
import { entries, root } from '../scripts/workspace.js';

const ADVICE = 'run `npm run api`, and check in the diff that nothing released is gone or narrowed';

test('the reports in api/ show what the packages export', () => {
  const reports = apiReports();
  expect(readdirSync(join(root, 'api')).sort(), ADVICE).toEqual([...reports.keys()].sort());
  for (const [name, text] of reports) {
    const kept = readFileSync(join(root, 'api', name), 'utf8').replaceAll('\r\n', '\n');
    expect.soft(text, `api/${name}: ${ADVICE}`).toBe(kept);
    // What comes from an entry with no report of its own must be spelt out, or it could change unseen.
    for (const { specifier } of entries.filter((entry) => !entry.isPublic)) {
      expect.soft(text).not.toMatch(new RegExp(`['"]${specifier}['"]`));
    }
  }
});
