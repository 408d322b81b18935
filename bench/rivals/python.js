// Python's contenders: NumPy in both its configurations, and whichever other libraries RIVALS_PYTHON has.

const { spawnSync } = require('node:child_process');
const { join } = require('node:path');
const np = require('ndfold');
const { startServer } = require('../../test/support/line-server.js');
const { temporaryFolder } = require('../harness/apart.js');

const SCRIPT = join(__dirname, 'statements.py');
const PYTHON = process.env.PYTHON ?? 'python3';
const RIVALS_PYTHON = process.env.RIVALS_PYTHON ?? PYTHON;

/** By contender: its title, and the module that it needs. */
const LIBRARIES = {
  pyPolars: ['Polars for Python', 'polars'],
  pyDuckdb: ['DuckDB for Python', 'duckdb'],
  pandas: ['pandas', 'pandas'],
  bottleneck: ['Bottleneck', 'bottleneck'],
  numexpr: ['numexpr', 'numexpr'],
};

async function start(python, flags) {
  const server = await startServer(python, [SCRIPT, ...flags]);
  const folder = temporaryFolder();
  return {
    close: server.close,
    versionOf: (module) => server.ask(JSON.stringify({ version: module })),
    /** Gives the contender, and the first `count` results of the expression. */
    async enter({ setup = '', expression }, values, count) {
      let files = 0;
      const nextFile = () => join(folder, `${files++}.npy`);
      const results = Array.from({ length: count }, nextFile);
      const encode = (value) => {
        if (Array.isArray(value)) return value.map(encode);
        if (!(value instanceof np.NDArray)) return value;
        const { data, dtype, shape, strides, offset } = value;
        const file = nextFile();
        np.save(file, new np.NDArray(data, { dtype }));
        return { file, shape, strides, offset };
      };
      const names = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, encode(value)]));
      await server.ask(JSON.stringify({ setup, expression, names, results }));
      return {
        run: (calls) => server.ask(JSON.stringify({ calls })),
        results: results.map((file) => np.load(file)),
      };
    },
  };
}

const startNumpys = () => Promise.all([start(PYTHON, []), start(PYTHON, ['--keep-freed'])]);
const startLibraries = () => start(RIVALS_PYTHON, ['--keep-freed']);

/** For each of these contenders, `{ name, title, version }`. One that is not installed has no version. */
function findLibraries(names) {
  return names.map((name) => {
    const [title, module] = LIBRARIES[name];
    const { status, stdout } = spawnSync(RIVALS_PYTHON, [
      '-c',
      `import ${module} as m; print(m.__version__)`,
    ]);
    return { name, title, version: status === 0 ? String(stdout).trim() : undefined };
  });
}

module.exports = { findLibraries, LIBRARIES, RIVALS_PYTHON, startLibraries, startNumpys };
