// How `perltie/db-file` loads its driver. This is CommonJS because a failed `import` cannot be caught.
try {
  module.exports = require('better-sqlite3');
} catch (cause) {
  // A package that better-sqlite3 itself lacks is another fault, and keeps its own message.
  if (cause.code !== 'MODULE_NOT_FOUND' || !cause.message.includes("'better-sqlite3'")) throw cause;
  // Version 13 crashes Node 20, and not every package manager knows to avoid it.
  const wanted = parseInt(process.versions.node) < 22 ? 'better-sqlite3@12' : 'better-sqlite3';
  throw new Error(`perltie/db-file needs better-sqlite3, which is not installed. Add it with: npm install ${wanted}`, { cause });
}
