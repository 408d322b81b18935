// Compares seeded random calls with a live NumPy: compare.js [count] [first seed] [name pattern]

const { join } = require('node:path');
const np = require('ndfold');
const { addon } = require('../support/addon.js');
const { startPython } = require('../support/line-server.js');
const { collectNames } = require('./collect.js');
const { condense, difference, makeCase, serialise } = require('./cases.js');

function describeFailure(call, expected) {
  try {
    return difference(call, expected);
  } catch (error) {
    return `${error} in ${serialise(call, false)}`;
  }
}

async function main(count = 20_000, first = 1_000_000, pattern = '') {
  const numpy = await startPython(join(__dirname, 'oracle.py'));
  const isas = np.runtime().availableIsas;
  const names = collectNames().filter((name) => new RegExp(pattern).test(name));
  const tally = { passed: 0, failed: 0, refused: 0 };
  for (let seed = Number(first); seed < Number(first) + Number(count); seed++) {
    const call = makeCase(names[seed % names.length], seed);
    const expected = condense(call.name, await numpy.ask(serialise(call, true)));
    addon.setIsa(isas[(seed % 11) % isas.length]);
    np.setThreads([1, 2, 3, 2, 8][seed % 5]);
    const found = describeFailure(call, expected);
    if (found) console.log(found);
    tally[found ? 'failed' : 'passed']++;
    if (typeof expected === 'string') tally.refused++;
  }
  numpy.close();
  console.log(
    `NumPy refused ${tally.refused} of the calls.\nnumpy: ${tally.passed} passed, ${tally.failed} failed`,
  );
  process.exitCode = tally.failed > 0 || tally.passed === 0 ? 1 : 0;
}

main(...process.argv.slice(2));
