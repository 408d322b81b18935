// npm runs this after `npm ci`, before `npm pack`, and when installing from a git URL. That last
// keeps only what "files" lists, so the binary must end up in prebuilds/.

const { copyFileSync, mkdirSync, readdirSync, statSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { buildAddon, root } = require('./build-addon.js');

require('./build-lib.js');

const isGlibc = process.report.getReport().header.glibcVersionRuntime !== undefined;
const libc = process.platform === 'linux' ? (isGlibc ? '.glibc' : '.musl') : '';
const shipped = join(root, 'prebuilds', `${process.platform}-${process.arch}`, `ndfold${libc}.node`);
const native = join(root, 'native');
const sources = [
  join(root, 'binding.gyp'),
  ...readdirSync(native, { recursive: true }).map((file) => join(native, file)),
];
const changed = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

// An up-to-date binary stays, since it may be the stripped one from `npm run binaries`.
if (sources.some((source) => changed(source) > changed(shipped))) {
  buildAddon();
  mkdirSync(dirname(shipped), { recursive: true });
  copyFileSync(join(root, 'build', 'Release', 'ndfold.node'), shipped);
}
