// Python's contenders: NumPy in both its configurations, and Debian's pandas, Bottleneck and numexpr.

const { spawnSync } = require('node:child_process');
const { join } = require('node:path');
const np = require('ndfold');
const { startServer } = require('../../test/support/line-server.js');
const { temporaryFolder } = require('../harness/apart.js');

const SCRIPT = join(__dirname, 'statements.py');
const DEBIAN_PYTHON = '/usr/bin/python3';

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

function startNumpys() {
  const python = process.env.PYTHON ?? 'python3';
  return Promise.all([start(python, []), start(python, ['--keep-freed'])]);
}

/** Undefined unless python3-pandas, python3-bottleneck and python3-numexpr are installed. */
function startDebian() {
  const { status } = spawnSync(DEBIAN_PYTHON, ['-c', 'import pandas, bottleneck, numexpr']);
  return status === 0 ? start(DEBIAN_PYTHON, ['--keep-freed']) : undefined;
}

module.exports = { startDebian, startNumpys };
