// The files that list the public functions. They follow from the files in lib/functions and native/folds.

const { readdirSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { root } = require('../freshness.js');

const NOTICE = '// Written by `npm run generate`, from the files in lib/functions.\n';
const NAMESPACES = {
  random:
    "NumPy's streams: `defaultRng`, and the legacy generator that all callers share. Not for secrets: its output can be predicted.",
  linalg: 'Norms. There are no solvers or decompositions.',
};
/** JavaScript reserves the keys. */
const LOCAL_NAMES = { var: 'variance', delete: 'remove' };
/** The types that carry a promise form. */
const HEAVY =
  /\b(Heavy|HasPromiseForm|Reduction|Scan|Moving|Joiner|Series|Ends|Counting|(Pair)?Statistic|Quantiles|(Unary|Binary)Ufunc)<|= define(Extreme|Position|Truth|Spread|Savez|Quantiles|Decaying|Fill)\(/;

function listFunctions() {
  const folders = readdirSync(join(root, 'lib', 'functions')).filter((name) => !name.includes('.'));
  return folders.sort().flatMap((folder) =>
    readdirSync(join(root, 'lib', 'functions', folder))
      .sort()
      .map((file) => {
        const name = file.replace(/\.ts$/, '');
        const source = `lib/functions/${folder}/${file}`;
        const inNamespace = folder in NAMESPACES;
        const isHeavy = HEAVY.test(readFileSync(join(root, source), 'utf8'));
        return {
          name,
          folder,
          source,
          inNamespace,
          isHeavy,
          fullName: inNamespace ? `${folder}.${name}` : name,
        };
      }),
  );
}

function mainIndex(functions) {
  const from = ({ folder, name }) => `'./${folder}/${name}.js'`;
  const alias = ({ folder, name }) => folder + name[0].toUpperCase() + name.slice(1);
  const nested = functions.filter(({ inNamespace }) => inNamespace);
  return [
    NOTICE,
    ...nested.map((f) => `import { ${f.name} as ${alias(f)} } from ${from(f)};`),
    '',
    ...functions.filter((f) => !f.inNamespace).map((f) => `export { ${f.name} } from ${from(f)};`),
    ...[...new Set(nested.map(({ folder }) => folder))].flatMap((folder) => [
      '',
      `/** ${NAMESPACES[folder]} */`,
      `export const ${folder} = Object.freeze({`,
      ...nested.filter((f) => f.folder === folder).map((f) => `  ${f.name}: ${alias(f)},`),
      '});',
    ]),
    '',
  ].join('\n');
}

function promisesIndex(functions) {
  const heavy = functions.filter(({ isHeavy }) => isHeavy);
  const declare = ({ name, fullName }) => {
    const declaration = `const ${LOCAL_NAMES[name] ?? name}: PromiseForm<typeof np.${fullName}> = promiseForm(np.${fullName});`;
    return name === fullName && !(name in LOCAL_NAMES) ? `export ${declaration}` : declaration;
  };
  const namespaces = Object.keys(NAMESPACES).map((folder) => [
    folder,
    heavy.filter((f) => f.folder === folder).map(({ name }) => name),
  ]);
  return [
    NOTICE,
    "import * as np from '../index.js';",
    "import { promiseForm, type PromiseForm } from './promise-form.js';",
    '',
    ...heavy.map(declare),
    '',
    "export { aggregate } from './aggregate.js';",
    "export * from './verbs.js';",
    ...Object.entries(LOCAL_NAMES).map(([name, local]) => `export { ${local} as ${name} };`),
    ...namespaces
      .filter(([, names]) => names.length > 0)
      .map(([folder, names]) => `export const ${folder} = Object.freeze({ ${names.join(', ')} });`),
    '',
  ].join('\n');
}

/** The list of the native folds: those of each header that has some. */
function foldCatalog() {
  const folder = join(root, 'native', 'folds');
  const names = readdirSync(folder)
    .filter((file) => /^using Folds\b/m.test(readFileSync(join(folder, file), 'utf8')))
    .sort()
    .map((file) => file.replace(/\.h$/, ''));
  return [
    '// Written by `npm run generate`, from the files in this folder.',
    '#pragma once',
    '',
    ...names.map((name) => `#include "folds/${name}.h"`),
    '',
    '// clang-format off',
    'namespace ndfold::folds {',
    `using All = Joined<${names.map((name) => `\n    ${name}::Folds`)}>;`,
    '}  // namespace ndfold::folds',
    '',
  ].join('\n');
}

/** Each file's path and text. */
function indexes() {
  const functions = listFunctions();
  return [
    ['lib/functions/index.ts', mainIndex(functions)],
    ['lib/promises/index.ts', promisesIndex(functions)],
    ['native/folds/catalog.h', foldCatalog()],
  ];
}

function writeIndexes() {
  for (const [path, text] of indexes()) writeFileSync(join(root, path), text);
}

module.exports = { indexes, listFunctions, writeIndexes };
