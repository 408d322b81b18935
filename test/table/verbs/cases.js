// Seeded calls of the verbs on small tables with gaps, ties and repeated keys, as data that Python reads too.

const { createHash } = require('node:crypto');
const np = require('ndfold');
const { Rng } = require('../../support/rng.js');

const verbs = {
  ...require('ndfold/table'),
  cut: ({ x }, edges, right) => ({ x: np.cut(x, edges, { right, labels: [...'cab'] }) }),
};

const TEXTS = ['', 'a', 'B', 'ab', 'é', '\u{1f600}', '\uff5e', 'z'];

/** By dtype, one value. A time is its ticks. */
const DRAWS = {
  text: (rng, range) => TEXTS[rng.int(0, Math.min(range, TEXTS.length - 1))],
  float64: (rng, range) => rng.int(-range, range) / 4,
  float32: (rng, range) => rng.int(-range, range) / 2,
  int64: (rng, range) => rng.int(-range, range) * 2 ** 40,
  int32: (rng, range) => rng.int(-range, range),
  uint8: (rng, range) => 255 - rng.int(0, range),
  bool: (rng) => rng.chance(0.5),
  'datetime64[ms]': (rng, range) => rng.int(-range, range) * 1000,
  'timedelta64[ms]': (rng, range) => rng.int(-range, range),
};
const TYPES = Object.keys(DRAWS);

function columnOf(rng, rows, type = rng.pick(TYPES), range = rng.pick([1, 3, 20])) {
  const gaps = /int|bool/.test(type) ? 0 : rng.pick([0, 0.15, 0.15, 0.9]);
  return [type, rng.list(rows, () => (rng.chance(gaps) ? null : DRAWS[type](rng, range)))];
}

const rowsOf = (rng) => rng.pick([0, 1, 2, 7, 30, 30, 90]);

function tableOf(rng, types, rows = rowsOf(rng)) {
  return Object.fromEntries(Object.entries(types).map(([name, type]) => [name, columnOf(rng, rows, type)]));
}

const anyTypes = (rng, names) => Object.fromEntries(names.map((name) => [name, rng.pick(TYPES)]));
const anyTable = (rng, rows) => tableOf(rng, anyTypes(rng, ['a', 'b', 'c', 'd']), rows);
const someNames = (rng) => rng.shuffled(['a', 'b', 'c', 'd']).slice(0, rng.int(1, 3));

function lookupOf(rng, asOf) {
  const on = ['k', 'l'].slice(0, rng.int(asOf ? 0 : 1, 2));
  const keys = {
    ...anyTypes(rng, on),
    ...(asOf && { at: rng.pick(['float64', 'int32', 'datetime64[ms]']) }),
  };
  const tolerance = rng.pick([0, 1, 2]) * (keys.at === 'datetime64[ms]' ? 1000 : 1);
  const options = {
    ...(on.length > 0 && { on }),
    ...(asOf && { asOf: 'at', ...(rng.chance(0.5) && { tolerance }) }),
    unmatched: rng.pick(['keep', 'keep', 'drop', 'error']),
    fillValue: { n: -7 },
  };
  const others = { y: rng.pick(['text', 'float64', 'datetime64[ms]']), n: 'int32' };
  const rows = asOf ? rowsOf(rng) : rng.pick([0, 1, 2, 3, 6]);
  return [
    'lookup',
    tableOf(rng, { ...keys, x: 'int32' }),
    tableOf(rng, { ...others, ...keys }, rows),
    options,
  ];
}

const MAKERS = [
  (rng, names = someNames(rng)) => [
    'sortBy',
    anyTable(rng),
    names,
    { descending: names.map(() => rng.chance(0.5)) },
  ],
  (rng) => ['distinct', anyTable(rng), someNames(rng), { keep: rng.pick(['first', 'last']) }],
  (rng) => lookupOf(rng, false),
  (rng) => lookupOf(rng, true),
  (rng) => [
    'pivot',
    tableOf(rng, { ...anyTypes(rng, ['a', 'b']), x: rng.pick(['float64', 'int32']) }),
    {
      rows: 'a',
      columns: 'b',
      values: 'x',
      fold: rng.pick(['nansum', 'nanmean', 'nanmax', 'nanmedian', 'count']),
      fillValue: -1,
    },
  ],
  (rng, rows = rowsOf(rng)) =>
    rng.pick([
      ['take', anyTable(rng, rows), rng.list(rows && rowsOf(rng), () => rng.int(-rows, rows - 1))],
      ['mask', anyTable(rng, rows), rng.list(rows, () => rng.chance(0.5))],
      ['slice', anyTable(rng, rows), rng.int(-9, 9), rng.int(-9, 40)],
    ]),
  (rng, types = anyTypes(rng, ['a', 'b', 'c'])) => [
    'concatenate',
    rng.list(rng.int(1, 4), () => tableOf(rng, types)),
  ],
  (rng) => ['describe', anyTable(rng)],
  (rng) => [
    'cut',
    tableOf(rng, { x: rng.pick(['float64', 'float32', 'int32']) }),
    [-2, -0.25, 1, rng.int(2, 9)],
    rng.chance(0.5),
  ],
];

/** A verb's name, and then its arguments. */
const caseOf = (seed) => MAKERS[seed % MAKERS.length](new Rng(seed));

function toTable(columns) {
  const toColumn = ([type, values]) =>
    type === 'text'
      ? np.categorical(values)
      : np.array(type.startsWith('float') ? values.map((value) => value ?? NaN) : values, { dtype: type });
  return Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, toColumn(column)]));
}

/** To ten digits, which is what two libraries' means and deviations share. */
const rounded = (answer) =>
  JSON.stringify(answer, (_, value) =>
    typeof value === 'number' && value % 1 ? Number(value.toPrecision(10)) : value,
  );

function valuesOf(column) {
  const flat = column.ndim > 1 ? column.ravel() : column;
  return flat.dtype?.includes('[')
    ? flat.astype('float64').toArray({ json: true })
    : flat.toArray({ json: true });
}

/** As JSON: the names and values of the columns, or a word for a refusal. */
function answerOf([verb, first, ...rest]) {
  const tables = verb === 'concatenate' ? first.map(toTable) : toTable(first);
  try {
    const result = verbs[verb](tables, ...(verb === 'lookup' ? rest.with(0, toTable(rest[0])) : rest));
    delete result.dtype;
    return rounded(Object.entries(result).map(([name, column]) => [name, valuesOf(column)]));
  } catch (error) {
    const refusal = /may match only one|has no match/.exec(error.message);
    if (!refusal) throw error;
    return rounded(refusal[0]);
  }
}

const digestOf = (json) => createHash('sha256').update(json).digest('base64').slice(0, 8);

module.exports = { answerOf, caseOf, digestOf, rounded };
