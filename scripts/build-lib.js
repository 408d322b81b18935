// Bundles each entry point into dist/, since one file loads several times faster than fifty.

const { execFileSync } = require('node:child_process');
const { copyFileSync, rmSync, writeFileSync } = require('node:fs');
const { basename, join } = require('node:path');
const { buildSync } = require('esbuild');
const { version } = require('../package.json');

const root = join(__dirname, '..');
const dist = join(root, 'dist');
const ENTRIES = {
  index: 'lib/index',
  testing: 'lib/testing/index',
  chunked: 'lib/chunked/index',
  bullmq: 'lib/bullmq/index',
};

const options = {
  absWorkingDir: root,
  entryPoints: Object.entries(ENTRIES).map(([out, source]) => ({ in: `${source}.ts`, out })),
  outdir: dist,
  bundle: true,
  platform: 'node',
  target: 'node20',
  define: { NDFOLD_VERSION: JSON.stringify(version) },
  // Other entry points use the main one as any user would, and so share its classes.
  packages: 'external',
  external: ['ndfold'],
};

/** Given the CommonJS bundle itself, `import` would scan all of it for its names. */
function writeModuleFace(entry, names) {
  const lines = [
    "import { createRequire } from 'node:module';",
    `const api = createRequire(import.meta.url)('./${entry}.js');`,
    `const { ${names.map((name) => `${name}: _${name}`).join(', ')} } = api;`,
    `export { ${names.map((name) => `_${name} as ${name}`).join(', ')}, api as default };`,
  ];
  writeFileSync(join(dist, `${entry}.mjs`), `${lines.join('\n')}\n`);
  const source = `'./${ENTRIES[entry]}.js'`;
  writeFileSync(
    join(dist, `${entry}.d.mts`),
    `import * as api from ${source};\nexport * from ${source};\nexport default api;\n`,
  );
}

rmSync(dist, { recursive: true, force: true });
execFileSync(process.execPath, [require.resolve('typescript/bin/tsc')], { cwd: root, stdio: 'inherit' });

buildSync({
  ...options,
  format: 'cjs',
  minifyWhitespace: true,
  lineLimit: 120,
  // esbuild exports through getters, and each `np.sum` would pay for two of them.
  footer: {
    js: "module.exports = Object.defineProperty({ ...module.exports }, '__esModule', { value: true });",
  },
});
buildSync({ ...options, entryPoints: { worker: 'lib/bullmq/cli.ts' }, format: 'cjs' });
const { outputs } = buildSync({ ...options, format: 'esm', write: false, metafile: true }).metafile;
for (const [file, { exports }] of Object.entries(outputs)) writeModuleFace(basename(file, '.js'), exports);

// A binding.gyp at a package's root makes package managers compile it, so it ships under this name.
copyFileSync(join(root, 'binding.gyp'), join(dist, 'source.gyp'));
