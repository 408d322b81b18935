// Polars and DuckDB, if they have been installed with `npm install --no-package-lock --prefix bench/rivals/engines`.

const { existsSync } = require('node:fs');
const { createRequire } = require('node:module');
const { join } = require('node:path');

const folder = join(__dirname, 'engines');

function loadEngines() {
  if (!existsSync(join(folder, 'node_modules'))) return undefined;
  const { dependencies } = require(join(folder, 'package.json'));
  const load = createRequire(join(folder, 'package.json'));
  return {
    versions: `Polars for Node ${dependencies['nodejs-polars']}, DuckDB ${dependencies['@duckdb/node-api']}`,
    polars: () => load('nodejs-polars'),
    duckdb: async () => (await load('@duckdb/node-api').DuckDBInstance.create(':memory:')).connect(),
  };
}

module.exports = { loadEngines };
