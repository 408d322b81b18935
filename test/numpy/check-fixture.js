// Checks ndfold against fixture.txt with no test runner, so that it can run under an emulator or a
// sanitizer too. It prints a digest of every result's bits, which is the same on every machine.

const { createHash } = require('node:crypto');
const np = require('ndfold');
const { difference, makeCase } = require('./cases.js');
const { collectNames } = require('./collect.js');
const { readFixture } = require('./comparison.js');

const failures = [];
const bits = createHash('sha1');
let passed = 0;
collectNames();
for (const [name, seed, answer] of readFixture()) {
  const found = difference(makeCase(name, seed), answer, bits);
  if (found) failures.push(found);
  else passed++;
}
console.log(JSON.stringify({ isa: np.runtime().isa, passed, bits: bits.digest('hex'), failures }));
process.exitCode = failures.length > 0 || passed === 0 ? 1 : 0;
