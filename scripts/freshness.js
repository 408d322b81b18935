const { readdirSync, statSync } = require('node:fs');
const { join } = require('node:path');

const root = join(__dirname, '..');

/** A folder counts too, since it changes when a file is removed from it. */
function lastChange(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  const within = stats?.isDirectory() ? readdirSync(path).map((name) => lastChange(join(path, name))) : [];
  return Math.max(stats?.mtimeMs ?? 0, ...within);
}

/** Whether `output` exists, and is newer than these files and folders of the package. */
function isUpToDate(output, sources) {
  return sources.every((source) => lastChange(join(root, source)) < lastChange(output));
}

module.exports = { isUpToDate, root };
