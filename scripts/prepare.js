// npm runs this after `npm ci`, before `npm pack`, and when installing from a git URL. That last
// keeps only what "files" lists, so the binary must end up in prebuilds/.

const { copyFileSync, mkdirSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { buildAddon } = require('./build-addon.js');
const { buildLibrary } = require('./build-lib.js');
const { isUpToDate, root } = require('./freshness.js');

const isGlibc = process.report.getReport().header.glibcVersionRuntime !== undefined;
const libc = process.platform === 'linux' ? (isGlibc ? '.glibc' : '.musl') : '';
const shipped = join(root, 'prebuilds', `${process.platform}-${process.arch}`, `ndfold${libc}.node`);

// An up-to-date binary stays, since it may be the stripped one from `npm run binaries`.
if (!isUpToDate(shipped, ['binding.gyp', 'native'])) {
  buildAddon();
  mkdirSync(dirname(shipped), { recursive: true });
  copyFileSync(join(root, 'build', 'Release', 'ndfold.node'), shipped);
}
buildLibrary();
