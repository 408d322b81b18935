// Hands arrays to Polars and DuckDB in their own formats, which is not timed.

const { join } = require('node:path');
const { temporaryFolder } = require('../harness/apart.js');

function frameOf(pl, columns) {
  return pl.DataFrame(
    Object.entries(columns).map(([name, values]) => pl.Series(name, values.toTypedArray())),
  );
}

/** A row's `polars` entry. `query` gives a frame, whose last column is the answer. */
function inPolars(names, query) {
  return (inputs, pl) => {
    const frame = frameOf(pl, Object.fromEntries(names.map((name) => [name, inputs[name]])));
    return {
      run: () => query(frame, pl),
      answer: (result) => [Float64Array.from(result.getColumns().at(-1).toArray())],
    };
  };
}

const asDict = (names) => `{${names.map((name) => `'${name}': ${name}`)}}`;

/** A row's `pyPolars` entry. `query` is a chain of methods on a lazy frame, whose last column is the answer. */
function inPythonPolars(names, query) {
  return [`frame = pl.DataFrame(${asDict(names)})`, `frame.lazy().${query}.collect()[:, -1]`];
}

/** A row's entries for both builds of DuckDB. The inputs are the table t, and the last column is the answer. */
function inDuckdb(names, sql) {
  return {
    pyDuckdb: [
      `db = duckdb.connect(); db.register('given', ${asDict(names)}); db.execute('create table t as from given')`,
      `list(db.execute('${sql}').fetchnumpy().values())[-1]`,
    ],
    async duckdb(inputs, connection, engines) {
      const file = join(temporaryFolder(), 't.parquet');
      frameOf(engines.polars(), Object.fromEntries(names.map((name) => [name, inputs[name]]))).writeParquet(
        file,
      );
      await connection.run(`create table t as from '${file}'`);
      return {
        run: () => connection.run(sql),
        answer: async (result) => [Float64Array.from((await result.getColumns()).at(-1), Number)],
      };
    },
  };
}

module.exports = { inDuckdb, inPolars, inPythonPolars };
