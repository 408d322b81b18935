// Polars and DuckDB, if they have been installed with `npm install --no-package-lock --prefix bench/rivals/engines`.

const { existsSync } = require('node:fs');
const { createRequire } = require('node:module');
const { join } = require('node:path');

const folder = join(__dirname, 'engines');

function loadEngines() {
  if (!existsSync(join(folder, 'node_modules'))) return undefined;
  const load = createRequire(join(folder, 'package.json'));
  return {
    polars: () => load('nodejs-polars'),
    duckdb: async () => (await load('@duckdb/node-api').DuckDBInstance.create(':memory:')).connect(),
  };
}

/** In the form that `findLibraries` gives. */
function findEngines() {
  const { dependencies } = require(join(folder, 'package.json'));
  return [
    ['polars', 'Polars for Node', 'nodejs-polars'],
    ['duckdb', 'DuckDB for Node', '@duckdb/node-api'],
  ].map(([name, title, module]) => ({ name, title, version: loadEngines() && dependencies[module] }));
}

module.exports = { findEngines, loadEngines };
