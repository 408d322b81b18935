const np = require('ndfold');
const { Rng } = require('../support/rng.js');

/** A column as something that `toEqual` compares bit for bit. */
function listOf(column) {
  if (column instanceof np.Categorical) return ['text', column.tolist()];
  return [column.dtype, (column.dtype.includes('[') ? column.astype('int64') : column).tolist()];
}

const plainOf = (record) => Object.entries(record).map(([name, column]) => [name, ...listOf(column)]);

const valuesOf = (record) => Object.fromEntries(plainOf(record).map(([name, , values]) => [name, values]));

const rowsOf = (table, start, end) =>
  Object.fromEntries(Object.entries(table).map(([name, column]) => [name, column.slice(`${start}:${end}`)]));

/** Columns of every kind, with gaps, and floats of very different sizes. */
function tableOf(rows, keys, seed = 1) {
  const rng = new Rng(seed);
  const column = (dtype, draw) => np.array(rng.list(rows, draw), { dtype });
  const orGap = (gap, draw) => (i) => (i > 0 && rng.chance(0.03) ? gap : draw());
  const times = column(
    'int64',
    orGap(-(2n ** 63n), () => BigInt(1.7e9 + rng.int(0, 1e6))),
  );
  return {
    shop: np.categorical(
      rng.list(
        rows,
        orGap(null, () => `shop é${rng.int(1, keys)}`),
      ),
    ),
    lane: column('int64', () => rng.int(-2, 1)),
    x: column('float64', () => (rng.real() - 0.4) * 10 ** rng.int(-9, 14)),
    y: column('float64', () => 1.7e12 + rng.real()),
    near: column('float64', () => 1 + (rng.real() - 0.5) / 100),
    gappy: column(
      'float64',
      orGap(NaN, () => rng.int(-50, 50) / 4),
    ),
    units: column('int64', () => rng.int(-3, 90)),
    paid: column('bool', () => rng.chance(0.7)),
    at: times.astype('datetime64[s]'),
    user: np.categorical(
      rng.list(
        rows,
        orGap(null, () => `u${rng.int(1, 40)}`),
      ),
    ),
  };
}

/** One fold for each kind of state. */
const EVERY_STATE = {
  rows: ['count'],
  total: ['sum', 'x'],
  mean: ['nanmean', 'gappy'],
  units: ['sum', 'units'],
  exact: ['sum', 'x', { precision: 'exact' }],
  least: ['min', 'x'],
  latest: ['nanmax', 'at'],
  place: ['argmax', 'units'],
  opener: ['first', 'user'],
  closing: ['last', 'gappy', { skipNan: true }],
  users: ['countDistinct', 'user'],
  median: ['median', 'x'],
  p90: ['approxQuantile', 'x', { q: 0.9, where: 'paid' }],
};

/** A merge may change their last bits. */
const ORDERED = {
  spread: ['var', 'y'],
  lean: ['skew', 'x'],
  tails: ['kurtosis', 'near'],
  link: ['correlation', 'x', 'y'],
  growth: ['prod', 'near'],
};

module.exports = { EVERY_STATE, listOf, ORDERED, plainOf, rowsOf, tableOf, valuesOf };
