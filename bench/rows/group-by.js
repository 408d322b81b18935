// The ten group-by questions of the db-benchmark (h2o.ai, now kept by DuckDB Labs), and tables of its shape.

const np = require('ndfold');

const ROWS = 1e7;

const TABLES = [
  { name: 'K = 100', groups: 100 },
  { name: 'K = 2', groups: 2 },
  { name: 'sorted', groups: 100, isSorted: true },
  { name: '5% missing', groups: 100, missing: 0.05 },
];

/** Text is a Categorical, and integers with gaps are float64, as loadColumns gives them. */
function makeTable({ groups, isSorted = false, missing = 0 }) {
  np.random.seed(1);
  const draw = (most) => np.random.randint(1, most + 1, ROWS, { dtype: 'int32' });
  const gaps = (size) => np.random.permutation(size).less(missing * size);
  // Gaps take a share of a key's distinct values, and a share of a measure's rows.
  const text = (most) => {
    const isMissing = gaps(most).data;
    const names = Array.from({ length: most }, (_, i) =>
      isMissing[i] ? null : `id${String(i + 1).padStart(most > groups ? 10 : 3, '0')}`,
    );
    return np.categorical(np.categorical(names).take(draw(most).subtract(1)));
  };
  const withGaps = (values, isMissing) =>
    missing > 0 ? np.where(isMissing, NaN, values.astype('float64')) : values;
  const number = (most) => ((ids) => withGaps(ids, gaps(most).take(ids.subtract(1))))(draw(most));
  const many = ROWS / groups;
  const ids = {
    id1: text(groups),
    id2: text(groups),
    id3: text(many),
    id4: number(groups),
    id5: number(groups),
    id6: number(many),
  };
  const [v1, v2, v3] = [draw(5), draw(15), np.random.rand(ROWS).multiply(100).round(6)].map((values) =>
    withGaps(values, gaps(ROWS)),
  );
  const table = { ...ids, v1, v2, v3 };
  if (!isSorted) return table;
  const order = np.argsort(np.categorical(ids).codes);
  return Object.fromEntries(Object.entries(table).map(([name, column]) => [name, column.take(order)]));
}

const sum = (column) => ({
  sql: `coalesce(sum(${column}), 0)`,
  polars: `pl.col('${column}').sum()`,
  ours: (t, by) => t.fold('sum')(t[column], { by }),
});
const mean = (column) => ({
  sql: `avg(${column})`,
  polars: `pl.col('${column}').mean()`,
  ours: (t, by) => t.fold('mean')(t[column], { by }),
});

/** A Polars expression is the same text in Python and in JavaScript, unless it has `node`. */
const QUESTIONS = [
  { name: 'sum v1 by id1', by: ['id1'], folds: [sum('v1')] },
  { name: 'sum v1 by id1, id2', by: ['id1', 'id2'], folds: [sum('v1')] },
  { name: 'sum v1, mean v3 by id3', by: ['id3'], folds: [sum('v1'), mean('v3')] },
  { name: 'mean v1, v2, v3 by id4', by: ['id4'], folds: ['v1', 'v2', 'v3'].map(mean) },
  { name: 'sum v1, v2, v3 by id6', by: ['id6'], folds: ['v1', 'v2', 'v3'].map(sum) },
  {
    name: 'median, sd of v3 by id4, id5',
    by: ['id4', 'id5'],
    folds: [
      { sql: 'median(v3)', polars: "pl.col('v3').median()", ours: (t, by) => t.fold('median')(t.v3, { by }) },
      {
        sql: 'stddev(v3)',
        polars: "pl.col('v3').std()",
        ours: (t, by) => t.fold('std')(t.v3, { by, ddof: 1 }),
      },
    ],
  },
  {
    name: 'max v1 - min v2 by id3',
    by: ['id3'],
    folds: [
      {
        sql: 'max(v1) - min(v2)',
        polars: "pl.col('v1').max().sub(pl.col('v2').min())",
        ours: (t, by) => t.fold('max')(t.v1, { by }).subtract(t.fold('min')(t.v2, { by })),
      },
    ],
  },
  {
    name: 'largest two v3 by id6',
    by: ['id6'],
    isFlat: true,
    folds: [
      { sql: 'unnest(max(v3, 2))', polars: "pl.col('v3').top_k(2)", node: "pl.col('v3').sort(true).head(2)" },
    ],
    ours(t) {
      const [values, rows] = np.topK(t.v3, 2, { by: t.id6 });
      const isKnown = t.hasGaps && values.equal(values);
      return [t.id6.take(isKnown ? rows.mask(isKnown) : rows), isKnown ? values.mask(isKnown) : values];
    },
  },
  {
    name: 'r² of v1, v2 by id2, id4',
    by: ['id2', 'id4'],
    folds: [
      {
        sql: 'pow(corr(v1, v2), 2)',
        polars: "pl.corr('v1', 'v2').pow(2)",
        node: "pl.pearsonCorr('v1', 'v2').pow(2)",
        ours: (t, by) => np.correlation(t.v1, t.v2, { by, skipNan: t.hasGaps }).square(),
      },
    ],
  },
  {
    name: 'sum v3, count by id1 to id6',
    by: ['id1', 'id2', 'id3', 'id4', 'id5', 'id6'],
    folds: [sum('v3'), { sql: 'count(*)', polars: 'pl.len()', ours: (t, by) => by.counts }],
  },
];

/** The key's columns, and then the results. Making the key is part of it, unless it is one column of text. */
function answer({ by: names, folds, ours }, table, hasGaps) {
  const t = { ...table, hasGaps, fold: (name) => np[hasGaps ? `nan${name}` : name] };
  if (ours) return ours(t);
  const given = names.length === 1 ? t[names[0]] : Object.fromEntries(names.map((name) => [name, t[name]]));
  const by = given instanceof np.Categorical ? given : np.categorical(given);
  return [
    ...(names.length === 1 ? [by.categories] : Object.values(by.categories)),
    ...folds.map((fold) => fold.ours(t, by)),
  ];
}

module.exports = { answer, makeTable, QUESTIONS, TABLES };
