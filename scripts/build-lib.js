// Bundles each entry point into dist/, since one file loads several times faster than fifty.

const { execFileSync } = require('node:child_process');
const { appendFileSync, copyFileSync, rmSync, writeFileSync } = require('node:fs');
const { basename, join } = require('node:path');
const { buildSync } = require('esbuild');
const { version } = require('../package.json');

const root = join(__dirname, '..');
const dist = join(root, 'dist');
const ENTRIES = {
  index: 'lib/index',
  promises: 'lib/promises/index',
  stream: 'lib/stream/index',
  arrow: 'lib/arrow/index',
  testing: 'lib/testing/index',
  chunked: 'lib/chunked/index',
  bullmq: 'lib/bullmq/index',
};
const PROGRAMS = { worker: 'lib/bullmq/cli.ts', 'promises-thread': 'lib/promises/thread.ts' };
const CORE = "Symbol.for('ndfold.core')";
const BUNDLED =
  'ndfold has been bundled, or moved out of its package, and so cannot find its native binary. ' +
  'Leave it external: --external:ndfold for esbuild, externals for webpack, ssr.external for Vite, serverExternalPackages for Next.js.';

const options = {
  absWorkingDir: root,
  entryPoints: Object.entries(ENTRIES).map(([out, source]) => ({ in: `${source}.ts`, out })),
  outdir: dist,
  bundle: true,
  platform: 'node',
  target: 'node20',
  define: { NDFOLD_VERSION: JSON.stringify(version), NDFOLD_BUNDLED_MESSAGE: JSON.stringify(BUNDLED) },
  // Other entry points use the main one as any user would, and so share its classes.
  packages: 'external',
  external: ['ndfold', '#core', '#formats'],
};

/** esbuild exports through getters, and each `np.sum` would pay for two of them. */
function buildCommonJs(input, hidden = '') {
  const js = `{ const { core, ...api } = module.exports; module.exports = Object.defineProperties(api, { __esModule: { value: true }, ${hidden} }); }`;
  buildSync({ ...options, ...input, format: 'cjs', minifyWhitespace: true, lineLimit: 120, footer: { js } });
}

/** Given the CommonJS bundle itself, `import` would scan all of it for its names. */
function writeModuleFace(entry, names) {
  const lines = [
    "import { createRequire } from 'node:module';",
    'let load;',
    `try { (load = createRequire(import.meta.url)).resolve('./promises-thread.js'); }`,
    `catch { throw Object.assign(new Error(${JSON.stringify(BUNDLED)}), { code: 'ERR_NDFOLD_NO_BINARY' }); }`,
    `const api = load('./${entry}.js');`,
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

// The main bundle also holds lib/core.ts, which the others reach as `#core`.
const contents = "export * from './lib/index.ts'; export * as core from './lib/core.ts';";
buildCommonJs(
  {
    entryPoints: undefined,
    outdir: undefined,
    outfile: join(dist, 'index.js'),
    stdin: { contents, resolveDir: root },
  },
  `[${CORE}]: { value: { ...core } }`,
);
writeFileSync(join(dist, 'core.js'), `module.exports = require('./index.js')[${CORE}];\n`);
buildCommonJs({
  entryPoints: [...options.entryPoints.slice(1), { in: 'lib/formats/index.ts', out: 'formats' }],
});
buildSync({ ...options, entryPoints: PROGRAMS, format: 'cjs' });

const { outputs } = buildSync({ ...options, format: 'esm', write: false, metafile: true }).metafile;
for (const [file, { exports }] of Object.entries(outputs)) writeModuleFace(basename(file, '.js'), exports);
// Arrow's classes under `import` are not those under `require`, so this entry is built for each.
buildSync({
  ...options,
  entryPoints: { arrow: `${ENTRIES.arrow}.ts` },
  format: 'esm',
  define: { __filename: 'import.meta.url' },
  outExtension: { '.js': '.mjs' },
});
appendFileSync(join(dist, 'arrow.mjs'), "import * as api from './arrow.mjs';\nexport default api;\n");

// A binding.gyp at a package's root makes package managers compile it, so it ships under this name.
copyFileSync(join(root, 'binding.gyp'), join(dist, 'source.gyp'));
