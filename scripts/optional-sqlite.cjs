// Importing `perltie/db-file` first checks for its driver. This is CommonJS because a failed `import` cannot be caught.

// Version 13 crashes Node 20, and not every installer knows to avoid it.
const advice = `Add it with: npm install better-sqlite3@${parseInt(process.versions.node) < 22 ? 12 : 13}`;

let version;
try {
  version = require('better-sqlite3/package.json').version;
} catch (cause) {
  if (cause.code !== 'MODULE_NOT_FOUND') throw cause;
  throw new Error(`perltie/db-file needs better-sqlite3, which is not installed. ${advice}`, { cause });
}

// The oldest version that tie-db-file's manifest admits.
const OLDEST = '12.8.0';
if (version.localeCompare(OLDEST, 'en', { numeric: true }) < 0) {
  throw new Error(`perltie/db-file needs better-sqlite3 ${OLDEST} or later, but found ${version}. ${advice}`);
}

module.exports = require('better-sqlite3');
