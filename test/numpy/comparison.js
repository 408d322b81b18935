// How a function's test file asks for random calls to be compared with NumPy.

const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { difference, makeCase, MAKERS } = require('./cases.js');

/** The stored answers, as [name, seed, answer]. With a name, only that function's. */
function readFixture(name) {
  return readFileSync(join(__dirname, 'fixture.txt'), 'utf8')
    .split(/\r?\n/)
    .filter((line) => line.startsWith(name === undefined ? '[' : `["${name}",`))
    .map((line) => JSON.parse(line));
}

/** `maker` takes a seeded generator and gives [args, options]. `methods` has a maker for each method of a ufunc. */
function comparedWithNumpy(name, maker, methods = {}) {
  MAKERS.set(name, maker);
  test(`${name} gives NumPy's stored answers`, () => {
    const stored = readFixture(name);
    if (stored.length === 0) throw new Error('there are none: npm run fixture');
    expect(stored.flatMap(([, seed, answer]) => difference(makeCase(name, seed), answer) ?? [])).toEqual([]);
  });
  for (const [method, methodMaker] of Object.entries(methods))
    comparedWithNumpy(`${name}.${method}`, methodMaker);
}

module.exports = { comparedWithNumpy, readFixture };
