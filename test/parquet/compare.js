// With a Python that has pyarrow, Polars and DuckDB: every value of their Parquet files, and theirs of ours.

const { deepStrictEqual } = require('node:assert');
const { execFileSync } = require('node:child_process');
const { mkdtempSync, readdirSync, readFileSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const np = require('ndfold');
const { readColumns } = require('ndfold/stream');
const { Rng } = require('../support/rng.js');

const folder = mkdtempSync(join(tmpdir(), 'ndfold-parquet-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const python = (...args) =>
  execFileSync(process.env.RIVALS_PYTHON ?? 'python3', [join(__dirname, 'files.py'), ...args], {
    maxBuffer: Infinity,
    stdio: ['ignore', 'pipe', 'inherit'],
  });

const dtypeOf = (column) => (column instanceof np.Categorical ? 'text' : column.dtype);

/** Floats are numbers, a gap is null, and the rest is text. */
function valuesOf(column) {
  if (column instanceof np.Categorical) return column.tolist();
  if (column.dtype.startsWith('float'))
    return column.tolist().map((value) => (Number.isNaN(value) ? null : value));
  if (!column.dtype.includes('[')) return column.tolist().map(String);
  const ticks = column.astype('int64').tolist();
  return ticks.map((value) => (value === -(2n ** 63n) ? null : String(value)));
}

const expectedAs = (dtype, values) =>
  dtype.startsWith('float') ? values.map((value) => (value === null ? null : Number(value))) : values;

/** As the docs have it: whole numbers with gaps are floats if those hold them all. */
function dtypeWithGaps(name, { dtype, values }) {
  const isExact = values.every(
    (value) => value === null || !/^-?\d+$/.test(value) || BigInt(Number(value)) === BigInt(value),
  );
  if (/^decimal\d+_0/.test(name) && isExact) return 'float64';
  if (!values.includes(null) || !/^(?:u?int|bool)/.test(dtype)) return dtype;
  return dtype !== 'bool' && isExact ? 'float64' : 'text';
}

async function checkReading(path) {
  const expected = JSON.parse(readFileSync(path.replace(/parquet$/, 'json'), 'utf8'));
  const table = np.loadColumns(path);
  const batches = await readColumns(path, { rows: 7001 }).toArray();
  const first = np.loadColumns(path, { ...np.sniff(path), maxRows: 333 });
  deepStrictEqual(Object.keys(table), Object.keys(expected), path);
  let count = 0;
  for (const [name, own] of Object.entries(expected)) {
    const dtype = dtypeWithGaps(name, own);
    const values = expectedAs(dtype, own.values);
    const check = (columns, wanted) => {
      deepStrictEqual([...new Set(columns.map(dtypeOf))], [dtype], `${path}: ${name} is not ${dtype}`);
      deepStrictEqual(columns.flatMap(valuesOf), wanted, `${path}: ${name} has other values`);
    };
    check([table[name]], values);
    check(
      batches.map((batch) => batch[name]),
      values,
    );
    check([first[name]], values.slice(0, 333));
    count += values.length;
  }
  return count;
}

function checkWriting(rows, repeats) {
  const rng = new Rng(rows);
  const list = (draw) => {
    const pool = rng.list(repeats, draw);
    return rng.list(rows, () => (repeats ? rng.pick(pool) : draw()));
  };
  const whole = (bits) =>
    BigInt.asUintN(bits, (BigInt(rng.int(0, 2 ** 32 - 1)) << 32n) | BigInt(rng.int(0, 2 ** 32 - 1)));
  const orGap = (draw) => () => (rng.int(0, 4) === 0 ? null : draw());
  const columns = {
    bool: [list(() => rng.int(0, 1) === 1), (values) => np.array(values, { dtype: 'bool' })],
  };
  for (const bits of [8, 16, 32, 64])
    for (const [dtype, low] of [
      [`int${bits}`, -(2n ** BigInt(bits - 1))],
      [`uint${bits}`, 0n],
    ])
      columns[dtype] = [list(() => low + whole(bits)), (values) => np.array(values, { dtype })];
  for (const dtype of ['float16', 'float32', 'float64'])
    columns[dtype] = [
      list(orGap(() => rng.pick([0, -0, Infinity, rng.int(-999, 999) / 8, rng.int(-999, 999) / 4]))),
      (values) =>
        np.array(
          values.map((value) => value ?? NaN),
          { dtype },
        ),
    ];
  const lengths = {
    D: 86400n * 10n ** 9n,
    h: 3600n * 10n ** 9n,
    s: 10n ** 9n,
    ms: 10n ** 6n,
    us: 1000n,
    ns: 1n,
  };
  for (const [unit, length] of Object.entries(lengths))
    columns[unit] = [
      list(orGap(() => ((whole(62) - 2n ** 61n) / length) * length)),
      (values) =>
        np
          .array(
            values.map((value) => (value === null ? -(2n ** 63n) : value / length)),
            { dtype: 'int64' },
          )
          .astype(`datetime64[${unit}]`),
    ];
  columns['a text, 東京'] = [
    list(orGap(() => rng.pick(['', 'é😀', '=1', `id ${rng.int(0, 1e6)}`]))),
    np.categorical,
  ];
  const path = join(folder, 'ours.parquet');
  np.saveColumns(
    path,
    Object.fromEntries(Object.entries(columns).map(([name, [values, make]]) => [name, make(values)])),
  );
  for (const [library, read] of Object.entries(JSON.parse(python('read', path))))
    Object.entries(columns).forEach(([name, [values]], i) => {
      const wanted = values.map((value) =>
        value === null || name.startsWith('float') ? value : String(value),
      );
      deepStrictEqual(
        expectedAs(name, read[i]),
        wanted,
        `${library} reads other values in ${name}, of ${rows} rows`,
      );
    });
}

async function main() {
  python('write', folder);
  const files = readdirSync(folder).filter((name) => name.endsWith('.parquet'));
  let count = 0;
  for (const name of files) count += await checkReading(join(folder, name));
  console.log(`${count} values in ${files.length} files from pyarrow, Polars and DuckDB were read right.`);
  for (const [rows, repeats] of [
    [0, 0],
    [1, 0],
    [2, 0],
    [1000, 1],
    [1000, 2],
    [1000, 40],
    [120_000, 0],
  ])
    checkWriting(rows, repeats);
  console.log('All three read the same values from the files that ndfold wrote.');
}

main().catch((error) => {
  console.error(error.message);
  process.exit(1);
});
