// Bundles each entry point into dist/, since one file loads several times faster than a hundred.

const { execFileSync } = require('node:child_process');
const { appendFileSync, readdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { basename, dirname, join, relative } = require('node:path');
const { build } = require('esbuild');
const { version } = require('../package.json');
const { isUpToDate, root } = require('./freshness.js');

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
const PROGRAMS = {
  cli: 'lib/cli/main.ts',
  worker: 'lib/bullmq/cli.ts',
  'promises-thread': 'lib/promises/thread.ts',
  'parquet-thread': 'lib/files/columns/parquet-thread.ts',
};
/** Loaded on first use, by a `require` in the source. */
const ON_DEMAND = { formats: 'lib/files/formats.ts' };
const INTERNALS = "Symbol.for('ndfold.internals')";
const BUNDLED =
  'ndfold has been bundled, or moved out of its package, and so cannot find its native binary. ' +
  'Leave it external: --external:ndfold for esbuild, externals for webpack, ssr.external for Vite, serverExternalPackages for Next.js.';

const options = {
  absWorkingDir: root,
  outdir: dist,
  bundle: true,
  platform: 'node',
  target: 'node20',
  define: { NDFOLD_VERSION: JSON.stringify(version), NDFOLD_BUNDLED_MESSAGE: JSON.stringify(BUNDLED) },
  packages: 'external',
};
const sourcesOf = (entries) => Object.fromEntries(entries.map((entry) => [entry, `${ENTRIES[entry]}.ts`]));
const sourceAt = (folder, path) =>
  relative(root, join(folder, path)).replaceAll('\\', '/').replace(/\.js$/, '.ts');

const leaveOnDemand = {
  name: 'on demand',
  setup({ onResolve }) {
    onResolve({ filter: /^\./ }, ({ kind, path }) =>
      kind === 'require-call' ? { path: `./${basename(path)}`, external: true } : undefined,
    );
  },
};

/**
 * A second copy of a module of the main bundle would have its own classes and state. So the other bundles get
 * what they import of those from the main one, which exposes just that under a symbol.
 */
function shareWithMain(mainModules, shared) {
  const setup = ({ onResolve, onLoad }) => {
    onResolve({ filter: /^\./ }, ({ kind, path, importer, resolveDir }) => {
      const source = kind === 'import-statement' ? sourceAt(resolveDir, path) : undefined;
      if (!mainModules.has(source)) return undefined;
      if (source === 'lib/index.ts') return { path: 'ndfold', external: true };
      const imports = readFileSync(importer, 'utf8').matchAll(/^import \{([^}]*)\} from '(.*)';/gm);
      const names = [...imports]
        .filter(([, , from]) => from === path)
        .flatMap(([, list]) => list.split(',').map((name) => name.trim()))
        .filter((name) => /^\w+$/.test(name));
      shared.set(source, new Set([...(shared.get(source) ?? []), ...names]));
      return { path: `${source}?${names}`, namespace: 'main' };
    });
    onLoad({ filter: /./, namespace: 'main' }, ({ path }) => {
      const [source, names] = path.split('?');
      return { contents: `export const { ${names} } = require('./index.js')[${INTERNALS}]['${source}'];` };
    });
  };
  return { name: 'share with main', setup };
}

const compact = { ...options, format: 'cjs', minifyWhitespace: true, lineLimit: 120 };

/** esbuild exports through getters, and each call would pay for two of them. */
function buildCommonJs(input) {
  const js = "module.exports = Object.defineProperty({ ...module.exports }, '__esModule', { value: true });";
  return build({ ...compact, ...input, footer: { js } });
}

/** This one has no getters to begin with, since making hundreds of them would slow every program's start. */
function buildMain(publicNames, shared) {
  const modules = [...shared].map(([source, names], i) => ({
    source,
    names: [...names].sort(),
    alias: `m${i}`,
  }));
  const objectOf = ({ names, alias }) => `{ ${names.map((name) => `${name}: ${alias}.${name}`)} }`;
  const contents = [
    "import * as api from './lib/index.ts';",
    ...modules.map(({ source, alias }) => `import * as ${alias} from './${source}';`),
    `const internals = { ${modules.map((each) => `'${each.source}': ${objectOf(each)}`)} };`,
    `const hidden = { __esModule: { value: true }, [${INTERNALS}]: { value: internals } };`,
    `module.exports = Object.defineProperties(${objectOf({ names: publicNames, alias: 'api' })}, hidden);`,
  ].join('\n');
  return build({
    ...compact,
    outdir: undefined,
    outfile: join(dist, 'index.js'),
    stdin: { contents, resolveDir: root },
    plugins: [leaveOnDemand],
  });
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

async function bundle() {
  const survey = (entryPoints) =>
    build({ ...options, entryPoints, format: 'esm', write: false, metafile: true, plugins: [leaveOnDemand] });
  const mainModules = new Set(Object.keys((await survey(sourcesOf(['index']))).metafile.inputs));
  // For scripts/generate.js and the tests, which compare the definitions with the types and the docs.
  const shared = new Map([['lib/dispatch/define.ts', new Set(['entryOf', 'methods'])]]);
  const plugins = [leaveOnDemand, shareWithMain(mainModules, shared)];
  await buildCommonJs({
    entryPoints: { ...sourcesOf(Object.keys(ENTRIES).slice(1)), ...ON_DEMAND },
    plugins,
  });
  await build({ ...options, entryPoints: PROGRAMS, format: 'cjs', plugins });
  const { outputs } = (await survey(sourcesOf(Object.keys(ENTRIES)))).metafile;
  await buildMain(outputs['dist/index.js'].exports, shared);
  for (const [file, { exports }] of Object.entries(outputs)) writeModuleFace(basename(file, '.js'), exports);
  // Arrow's classes under `import` are not those under `require`, so this entry is built for each.
  await build({
    ...options,
    entryPoints: sourcesOf(['arrow']),
    format: 'esm',
    plugins,
    define: { __filename: 'import.meta.url' },
    banner: {
      js: "import { createRequire as requireAt } from 'node:module'; const require = requireAt(import.meta.url);",
    },
    outExtension: { '.js': '.mjs' },
  });
  appendFileSync(join(dist, 'arrow.mjs'), "import * as api from './arrow.mjs';\nexport default api;\n");
}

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
    ])
  )
    return;
  rmSync(dist, { recursive: true, force: true });
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc')], { cwd: root, stdio: 'inherit' });
  removeInternalDeclarations();
  await bundle();
  writeFileSync(writtenLast, readFileSync(join(root, 'binding.gyp')));
}

module.exports = { buildLibrary, bundle };
if (require.main === module) buildLibrary();
