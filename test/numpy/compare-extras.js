// With a live Python: the cookbook, exact sums against math.fsum, files both ways, and printing.

const { deepStrictEqual } = require('node:assert');
const { mkdtempSync, readFileSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const np = require('ndfold');
const { assertArrayEqual } = require('ndfold/testing');
const { DTYPES, FLOATS, randomArray, randomShape } = require('../support/arrays.js');
const { runExamples } = require('../support/doc-examples.js');
const { startPython } = require('../support/line-server.js');
const { Rng } = require('../support/rng.js');

const folder = mkdtempSync(join(tmpdir(), 'ndfold-numpy-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const file = join(folder, 'array.npy');
const rng = new Rng(1);

async function compareCookbook(ask) {
  const asText = (value) => (Array.isArray(value) ? value.map(asText) : String(value));
  const page = join(__dirname, '..', '..', 'docs', 'cookbook.md');
  const forArrays = readFileSync(page, 'utf8')
    .split('\n## Arrays')[1]
    .match(/; \/\/ => /g).length;
  deepStrictEqual(asText((await runExamples(page)).slice(-forArrays)), await ask('cookbook'));
}

/** Rows whose large terms cancel all but their last bits. */
async function compareExactSums(ask) {
  const [length, spread] = [rng.pick([3, 20, 700, 3000]), rng.pick([5, 100, 900])];
  const rows = np.array(
    rng.list(20, () => {
      const terms = rng.list(length, () => (rng.real() - 0.5) * 2 ** rng.int(-spread, spread));
      return rng.shuffled([...terms, ...terms.map((term) => -term * (1 + rng.int(-1, 1) * 2 ** -52))]);
    }),
  );
  np.save(file, rows);
  const expected = await ask('fsum', file);
  assertArrayEqual(np.sum(rows, { axis: 1, precision: 'exact' }), expected);
  assertArrayEqual(np.sum(rows.T.copy(), { axis: 0, precision: 'exact' }), expected);
}

async function compareFileAndText(ask) {
  const a = randomArray(
    rng,
    rng.pick([...DTYPES, ...FLOATS, ...FLOATS]),
    randomShape(rng),
    rng.pick(['wide', 'small', 'special', 'unit']),
  );
  np.save(file, a);
  const text = await ask('rewrite', file, rng.int(1, 3), rng.chance(0.5));
  assertArrayEqual(np.load(file), a, { strict: true });
  deepStrictEqual(String(a), text);
}

async function compareArchive(ask) {
  const archive = join(folder, 'arrays.npz');
  const arrays = new Map(
    rng.list(rng.int(0, 4), (i) => [
      `größe ${i}`,
      randomArray(rng, rng.pick(DTYPES), randomShape(rng), 'special'),
    ]),
  );
  rng.pick([np.savez, np.savezCompressed])(archive, arrays);
  await ask('rewriteArchive', archive, rng.chance(0.5));
  const loaded = np.load(archive);
  deepStrictEqual([...loaded.keys()], [...arrays.keys()]);
  for (const [name, a] of arrays) assertArrayEqual(loaded.get(name).T, a, { strict: true });
}

async function compareTable(ask) {
  const table = join(folder, 'table.csv');
  const dtype = rng.pick([...DTYPES, ...FLOATS, ...FLOATS]);
  const a = randomArray(
    rng,
    dtype,
    [rng.int(1, 9), rng.int(1, 4)],
    rng.pick(['wide', 'small', 'special', 'unit']),
  );
  const formats = ['%.0f', '%9.2f', '%012.3e', '%.0e', '%g', '%.17g', '%.18e'];
  np.savetxt(table, a, { header: rng.list(a.shape[1], (i) => `größe ${i}`) });
  const texts = await ask('rewriteText', table, dtype, formats);
  assertArrayEqual(np.loadtxt(table, { dtype, ndmin: 2 }), a, { strict: true });
  deepStrictEqual(
    formats.map((fmt) => String(np.savetxt(null, a, { fmt }))),
    texts,
  );
}

async function main() {
  const python = await startPython(join(__dirname, 'extras.py'));
  const checks = [
    compareCookbook,
    ...Array(40).fill(compareExactSums),
    ...Array(600).fill(compareFileAndText),
    ...Array(100).fill(compareArchive),
    ...Array(300).fill(compareTable),
  ];
  let failed = 0;
  for (const check of checks) {
    await check((...request) => python.ask(JSON.stringify(request))).catch((error) => {
      failed++;
      console.log(`${check.name}: ${error.message}`);
    });
  }
  python.close();
  console.log(`extras: ${checks.length - failed} passed, ${failed} failed`);
  process.exitCode = failed > 0 ? 1 : 0;
}

main();
