// Writes what follows from the definitions in lib/functions: the indexes and the reference.
// With --check it writes nothing, and fails if a file is stale or a definition is incomplete.

const { existsSync, mkdirSync, readFileSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { buildLibrary } = require('./build-lib.js');
const { root } = require('./freshness.js');
const { readDefinitions } = require('./reference/definitions.js');
const { indexes } = require('./reference/indexes.js');
const { pages } = require('./reference/pages.js');

const checksOnly = process.argv.includes('--check');

/** Gives a fault for each file that is stale and was left so. */
function update(files) {
  const stale = files.filter(
    ([path, text]) => !existsSync(join(root, path)) || readFileSync(join(root, path), 'utf8') !== text,
  );
  if (checksOnly) return stale.map(([path]) => `${path} is stale: npm run generate`);
  for (const [path, text] of stale) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return [];
}

async function main() {
  const faults = update(indexes());
  if (!checksOnly) await buildLibrary();
  const definitions = readDefinitions();
  faults.push(...definitions.faults, ...update(pages(definitions)));
  for (const fault of faults) console.error(fault);
  process.exitCode = faults.length > 0 ? 1 : 0;
}

main();
