// Bundles each entry point into dist/. One file loads several times faster than fifty.

const { copyFileSync, rmSync } = require('node:fs');
const { join } = require('node:path');
const { execFileSync } = require('node:child_process');
const { buildSync } = require('esbuild');

const root = join(__dirname, '..');
const { version } = require('../package.json');

rmSync(join(root, 'dist'), { recursive: true, force: true });
execFileSync(process.execPath, [require.resolve('typescript/bin/tsc')], { cwd: root, stdio: 'inherit' });

buildSync({
  absWorkingDir: root,
  entryPoints: { index: 'lib/index.ts', testing: 'lib/testing/index.ts' },
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  define: { NDFOLD_VERSION: JSON.stringify(version) },
  // Other entry points use the main one as any user would, and so share its classes.
  external: ['ndfold'],
  // esbuild exports through getters, and each `np.sum` would pay for two of them.
  footer: {
    js: "module.exports = Object.defineProperty({ ...module.exports }, '__esModule', { value: true });",
  },
});

// A binding.gyp at a package's root makes package managers compile it, so it ships under this name.
copyFileSync(join(root, 'binding.gyp'), join(root, 'dist', 'source.gyp'));
