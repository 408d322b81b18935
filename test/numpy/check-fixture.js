// Checks ndfold against fixture.txt with no test runner, so that it can run under an emulator or a
// sanitizer too. It prints a digest of every result's bits, which is the same on every machine.

const { createHash } = require('node:crypto');
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const np = require('ndfold');
const { difference, makeCase } = require('./cases.js');

const failures = [];
const bits = createHash('sha1');
let passed = 0;
readFileSync(join(__dirname, 'fixture.txt'), 'utf8')
  .split(/\r?\n/)
  .forEach((line, seed) => {
    if (line === '') return;
    const found = difference(makeCase(seed), JSON.parse(line), bits);
    if (found) failures.push(found);
    else passed++;
  });
console.log(JSON.stringify({ isa: np.runtime().isa, passed, bits: bits.digest('hex'), failures }));
process.exitCode = failures.length > 0 || passed === 0 ? 1 : 0;
