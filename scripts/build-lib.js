// Builds dist/: the declarations and the bundles.

const { execFileSync } = require('node:child_process');
const { readdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { bundle, dist, ENTRIES } = require('./bundle.js');
const { isUpToDate, root } = require('./freshness.js');

/** tsc declares every module, and users need only those that an entry point's types lead to. */
function removeInternalDeclarations() {
  const needed = new Set(Object.values(ENTRIES).map((entry) => join(dist, `${entry}.d.ts`)));
  for (const file of needed) {
    for (const [, path] of readFileSync(file, 'utf8').matchAll(/['"](\.\.?\/[^'"]*)\.js['"]/g))
      needed.add(join(dirname(file), `${path}.d.ts`));
  }
  for (const file of readdirSync(dist, { recursive: true }).map((name) => join(dist, name)))
    if (file.endsWith('.d.ts') && !needed.has(file)) rmSync(file);
}

async function buildLibrary() {
  // A binding.gyp at a package's root makes package managers compile it, so it ships under this name.
  const writtenLast = join(dist, 'source.gyp');
  if (
    isUpToDate(writtenLast, [
      'lib',
      'types',
      'package.json',
      'tsconfig.json',
      'binding.gyp',
      'scripts/build-lib.js',
      'scripts/bundle.js',
    ])
  )
    return;
  rmSync(dist, { recursive: true, force: true });
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc')], { cwd: root, stdio: 'inherit' });
  removeInternalDeclarations();
  await bundle();
  writeFileSync(writtenLast, readFileSync(join(root, 'binding.gyp')));
}

module.exports = { buildLibrary };
if (require.main === module) buildLibrary();
