// Writes fixture.txt: NumPy's answer to some seeded calls of each function.
// Run `npm run fixture` after changing how cases are drawn.

const { writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { startPython } = require('../support/line-server.js');
const { condense, makeCase, serialise } = require('./cases.js');
const { collectNames } = require('./collect.js');
const { retypedCases } = require('./retyped.js');

const CASES_EACH = 18;
/** Answers with a tolerance are stored in full, so long ones are left to the live comparison. */
const LONGEST_LINE = 200;

async function main() {
  const numpy = await startPython(join(__dirname, 'oracle.py'));
  const lines = [];
  const nextSeeds = new Map();
  for (const name of collectNames()) {
    let seed = nextSeeds.get(name) ?? 0;
    for (const wanted = lines.length + CASES_EACH; lines.length < wanted; seed++) {
      const line = JSON.stringify([
        name,
        seed,
        condense(name, await numpy.ask(serialise(makeCase(name, seed), true))),
      ]);
      if (line.length <= LONGEST_LINE) lines.push(line);
    }
    nextSeeds.set(name, seed);
  }
  for (const [name, seed] of retypedCases(5))
    lines.push(
      JSON.stringify([name, seed, condense(name, await numpy.ask(serialise(makeCase(name, seed), true)))]),
    );
  numpy.close();
  writeFileSync(join(__dirname, 'fixture.txt'), `${lines.join('\n')}\n`);
}

main();
