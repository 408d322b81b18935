// npm runs this after `npm ci`, before `npm pack`, and when installing from a git URL. That last
// keeps only what "files" lists, so the binary must end up in prebuilds/.

const { copyFileSync, mkdirSync, statSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { buildAddon, root } = require('./build-addon.js');

require('./build-lib.js');
buildAddon();

const libc =
  process.platform === 'linux'
    ? process.report.getReport().header.glibcVersionRuntime
      ? '.glibc'
      : '.musl'
    : '';
const built = join(root, 'build', 'Release', 'ndfold.node');
const shipped = join(root, 'prebuilds', `${process.platform}-${process.arch}`, `ndfold${libc}.node`);
const changed = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changed(shipped) < changed(built)) {
  mkdirSync(dirname(shipped), { recursive: true });
  copyFileSync(built, shipped);
}
