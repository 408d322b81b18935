// Bundles each entry point into dist/, since one file loads several times faster than a hundred.

const { appendFileSync, mkdirSync, readFileSync, writeFileSync } = require('node:fs');
const { basename, join, relative } = require('node:path');
const { build } = require('esbuild');
const { version } = require('../package.json');
const { root } = require('./freshness.js');
const { listFunctions } = require('./reference/indexes.js');

const dist = join(root, 'dist');
const ENTRIES = {
  index: 'lib/index',
  promises: 'lib/promises/index',
  stream: 'lib/stream/index',
  arrow: 'lib/arrow/index',
  testing: 'lib/testing/index',
  chunked: 'lib/chunked/index',
  bullmq: 'lib/bullmq/index',
  table: 'lib/table/index',
};
const PROGRAMS = {
  cli: 'lib/cli/main.ts',
  worker: 'lib/bullmq/cli.ts',
  'promises-thread': 'lib/promises/thread.ts',
};
/** Loaded on first use, by a `require` in the source. */
const ON_DEMAND = {
  formats: 'lib/files/formats.ts',
  sessions: 'lib/table/sessions.ts',
  heavy: 'lib/table/verbs/heavy.ts',
};
/** Loaded on first use too: the folders of lib/functions in each. A part may need those before it, so the commonest go first. */
const PARTS = {
  folds: ['reductions', 'scans', 'editing', 'groups', 'runtime'],
  arrays: ['creation', 'shapes', 'constants', 'math', 'logic', 'picking', 'ordering', 'chains'],
  files: ['files'],
  others: ['asking', 'building', 'counting', 'dispatch', 'linalg', 'products', 'random', 'series', 'times'],
};
/** Parts with no public function, for what several entry points need: the modules that lead to the rest of each. */
const SHARED = {
  readers: ['lib/files/formats.ts', 'lib/files/batches/many-files.ts'],
  lasting: ['lib/lasting/sketch.ts', 'lib/lasting/groups.ts', 'lib/compute/keys/key-table.ts'],
  specs: ['lib/table/call.ts', 'lib/table/wire.ts'],
  verbs: ['lib/table/verbs/heavy.ts', 'lib/table/verbs/format.ts'],
  tables: ['lib/table/session.ts', 'lib/table/state-json.ts'],
};
const CATEGORICAL = { name: 'Categorical', folder: 'groups', source: 'lib/ndarray/categorical.ts' };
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

/** Takes what the parts give out of lib/index.ts. */
const leaveOutParts = {
  name: 'leave out parts',
  setup({ onLoad }) {
    onLoad({ filter: /[\\/]lib[\\/]index\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace(
        /^export .* from '.\/(functions\/index|ndarray\/categorical)\.js';/gm,
        '',
      ),
      loader: 'ts',
    }));
  },
};

const survey = async (input) =>
  (
    await build({
      ...options,
      format: 'esm',
      write: false,
      metafile: true,
      logLevel: 'error',
      plugins: [leaveOnDemand],
      ...input,
    })
  ).metafile;
const stdin = (lines) => ({ stdin: { contents: lines.flat().join('\n'), resolveDir: root } });

/** The core and the parts. Each owns the modules that it is the first to need, and numbers what they export. */
async function planBundles() {
  const functions = [...listFunctions(), CATEGORICAL];
  const homeless = functions.find(({ folder }) => !Object.values(PARTS).flat().includes(folder));
  if (homeless) throw new Error(`no part has the folder ${homeless.folder}`);
  const bundles = [
    { name: 'index', members: [], roots: ['lib/index.ts', 'lib/dispatch/parts.ts'] },
    ...Object.entries(PARTS).map(([name, folders]) => {
      const members = functions.filter(({ folder }) => folders.includes(folder));
      return { name: `part-${name}`, members, roots: members.map(({ source }) => source) };
    }),
    ...Object.entries(SHARED).map(([name, roots]) => ({ name: `part-${name}`, members: [], roots })),
  ];
  const [modules, numbered] = [new Map(), []];
  for (const owner of bundles) {
    const { inputs } = await survey({
      ...stdin(owner.roots.map((source) => `import './${source}';`)),
      plugins: [leaveOnDemand, leaveOutParts],
    });
    const own = Object.keys(inputs).filter(
      (source) =>
        source.endsWith('.ts') && !modules.has(source) && !Object.values(ON_DEMAND).includes(source),
    );
    owner.firstId = numbered.length;
    const { outputs } = await survey({ entryPoints: own.sort(), bundle: false, plugins: [leaveOutParts] });
    for (const { entryPoint: source, exports } of Object.values(outputs)) {
      const ids = exports.map((name) => [name, numbered.push({ owner, source, name }) - 1]);
      modules.set(source, { owner, ids });
    }
  }
  return { bundles, modules, numbered };
}

function exportInternal(name, id) {
  const local = /^(var|delete)$/.test(name) ? `_${name}` : name;
  return `const ${local} = /* @__PURE__ */ ndfoldInternal(${id}); export { ${local} as ${name} };`;
}

/** A second copy of a module would have its own classes and state. So a bundle asks for what another owns. */
function shareModules(modules, self) {
  const setup = ({ onResolve, onLoad }) => {
    onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) => {
      const source = kind === 'import-statement' ? sourceAt(resolveDir, path) : undefined;
      if (!modules.has(source) || modules.get(source).owner === self) return undefined;
      return source === 'lib/index.ts'
        ? { path: 'ndfold', external: true }
        : { path: source, namespace: 'shared' };
    });
    onLoad({ filter: /./, namespace: 'shared' }, ({ path }) => ({
      contents: modules
        .get(path)
        .ids.map(([name, id]) => exportInternal(name, id))
        .join('\n'),
    }));
  };
  return { name: 'share modules', setup };
}

const compact = { ...options, format: 'cjs', minifyWhitespace: true, lineLimit: 120 };

/** The source of a bundle's entry: its imports, and an object of the internals that other bundles want. */
function describeEntry(self, numbered, wanted) {
  const internals = [...wanted].filter((id) => numbered[id].owner === self).sort((a, b) => a - b);
  const imports = [
    ...self.members.map(({ name, source }, i) => `import { ${name} as f${i} } from './${source}';`),
    ...internals.map((id) => `import { ${numbered[id].name} as i${id} } from './${numbered[id].source}';`),
  ];
  return [imports, `{ ${internals.map((id) => `${id}: i${id}`)} }`];
}

const publicName = ({ inNamespace, folder, name }) => (inNamespace ? folder : name);

function partEntry(part, [imports, internals]) {
  const fields = [...new Set(part.members.map(publicName))].map((key) => {
    const own = part.members.flatMap((member, i) =>
      publicName(member) === key ? [[member, `${member.name}: f${i}`]] : [],
    );
    return own[0][0].inNamespace ? `${key}: Object.freeze({ ${own.map(([, field]) => field)} })` : own[0][1];
  });
  return {
    ...stdin([imports, `ndfoldContents = [{ ${fields} }, ${internals}];`]),
    // The brackets have V8 compile it in one pass.
    banner: { js: 'module.exports = (function (ndfoldInternal) { "use strict"; let ndfoldContents;' },
    footer: { js: 'return ndfoldContents; });' },
  };
}

/** It exports through no getters of esbuild's, since each call would pay for two of them. */
function coreEntry(parts, names, [imports, internals]) {
  const namesIn = (file, pattern) =>
    [...readFileSync(join(root, file), 'utf8').matchAll(pattern)].map(([, name]) => name);
  const called = namesIn('lib/ndarray/ndarray.ts', /\bmethods\.(\w+)\(/g);
  const declared = namesIn('types/chain-methods.ts', /^ {2}(?!this)(\w+)(?::|<)/gm);
  const describe = ({ name, firstId, members }) => {
    const own = [...new Set(members.map(publicName))];
    const [methods, chains] = [called, declared].map((list) => own.filter((each) => list.includes(each)));
    return `{ require: () => require('./${name}.js'), ...${JSON.stringify({ firstId, methods, chains })} }`;
  };
  const owners = Object.fromEntries(
    [...listFunctions(), CATEGORICAL].map((member) => [
      publicName(member),
      Object.values(PARTS).findIndex((folders) => folders.includes(member.folder)),
    ]),
  );
  return stdin([
    "import * as core from './lib/index.ts';",
    "import { addParts } from './lib/dispatch/parts.ts';",
    "import { entryOf } from './lib/dispatch/define.ts';",
    imports,
    `const api = { ${names.map((name) => `${name}: core.${name}`)} };`,
    `const internal = addParts(api, ${internals}, [${parts.map(describe)}], ${JSON.stringify(owners)});`,
    // For scripts/generate.js and the tests, which compare the definitions with the types and the docs.
    'Object.assign(internal, { entryOf });',
    `module.exports = Object.defineProperties(api, { __esModule: { value: true }, [${INTERNALS}]: { value: internal } });`,
  ]);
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
  const { bundles, modules, numbered } = await planBundles();
  mkdirSync(dist, { recursive: true });
  const { outputs } = await survey({ entryPoints: sourcesOf(Object.keys(ENTRIES)) });
  for (const [file, { exports }] of Object.entries(outputs)) writeModuleFace(basename(file, '.js'), exports);
  const wanted = new Set();
  const write = async (input, self) => {
    const plugins = [leaveOnDemand, shareModules(modules, self), leaveOutParts];
    for (const { path, text } of (await build({ ...input, plugins, write: false })).outputFiles) {
      for (const [, id] of text.matchAll(/ndfoldInternal\(\s*([\de]+)\s*\)/g)) wanted.add(Number(id));
      writeFileSync(path, text);
    }
  };
  const fromCore = `const ndfoldInternal = (id) => require('./index.js')[${INTERNALS}](id);`;
  const banner = { js: `"use strict";${fromCore}` };
  // esbuild exports through getters, and each call would pay for two of them.
  const footer = {
    js: "module.exports = Object.defineProperty({ ...module.exports }, '__esModule', { value: true });",
  };
  await write({
    ...compact,
    entryPoints: { ...sourcesOf(Object.keys(ENTRIES).slice(1)), ...ON_DEMAND },
    banner,
    footer,
  });
  await write({ ...compact, entryPoints: PROGRAMS, banner });
  // Arrow's classes under `import` are not those under `require`, so this entry is built for each.
  await write({
    ...options,
    entryPoints: sourcesOf(['arrow']),
    format: 'esm',
    define: { __filename: 'import.meta.url' },
    banner: {
      js: `import { createRequire as requireAt } from 'node:module'; const require = requireAt(import.meta.url); ${fromCore}`,
    },
    outExtension: { '.js': '.mjs' },
  });
  appendFileSync(join(dist, 'arrow.mjs'), "import * as api from './arrow.mjs';\nexport default api;\n");

  const core = await survey({ entryPoints: sourcesOf(['index']), plugins: [leaveOnDemand, leaveOutParts] });
  const coreNames = core.outputs['dist/index.js'].exports;
  // The last first, so that each knows all that is wanted of it.
  for (const self of bundles.toReversed()) {
    const entry = describeEntry(self, numbered, wanted);
    const input =
      self === bundles[0] ? coreEntry(bundles.slice(1), coreNames, entry) : partEntry(self, entry);
    await write({ ...compact, outdir: undefined, outfile: join(dist, `${self.name}.js`), ...input }, self);
  }
}

module.exports = { bundle, dist, ENTRIES };
