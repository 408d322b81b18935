// Finds every function's maker of random calls with no test runner, by loading its test file.

const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { MAKERS } = require('./cases.js');

/** The names, with the three main functions several times over. */
function collectNames() {
  const ignore = Object.assign(() => ignore, { each: () => ignore });
  const { test, describe } = globalThis;
  Object.assign(globalThis, { test: ignore, describe: ignore });
  const folder = join(__dirname, '..', 'functions');
  for (const file of readdirSync(folder, { recursive: true }).sort()) {
    const path = join(folder, file);
    if (file.endsWith('.js') && readFileSync(path, 'utf8').includes('comparedWithNumpy(')) require(path);
  }
  Object.assign(globalThis, { test, describe });
  return [...MAKERS.keys()].flatMap((name) =>
    Array(['sum', 'cumsum', 'insert'].includes(name) ? 12 : 1).fill(name),
  );
}

module.exports = { collectNames };
