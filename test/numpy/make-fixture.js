// Writes fixture.txt: NumPy's answer to each seeded call of cases.js, one line for each seed.
// Run `npm run fixture` after changing how cases are drawn.

const { writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { startPython } = require('../support/line-server.js');
const { condense, makeCase, serialise } = require('./cases.js');

const CASES = 2600;
/** Answers with a tolerance are stored in full, so long ones are left to the live comparison. */
const LONGEST_LINE = 200;

async function main() {
  const numpy = await startPython(join(__dirname, 'oracle.py'));
  const lines = [];
  for (let seed = 0; seed < CASES; seed++) {
    const call = makeCase(seed);
    const line = JSON.stringify(condense(call.name, await numpy.ask(serialise(call, true))));
    lines.push(line.length <= LONGEST_LINE ? line : '');
  }
  numpy.close();
  writeFileSync(join(__dirname, 'fixture.txt'), `${lines.join('\n')}\n`);
}

main();
