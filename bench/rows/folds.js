// Ordering, maths, products, keys, windows, reading and chains, each against its best rival.

const np = require('ndfold');
const { gappy, label, values } = require('../harness/data.js');
const { inDuckdb, inPolars, inPythonPolars } = require('../rivals/frames.js');

const row = (name, make, js, rivals) => ({ name, make, js, ...rivals });
const one = (shape, dtype) => () => ({ a: values(shape, dtype) });
const keyed = (groups) => () => ({
  a: values(1e7),
  k: np.random.randint(0, groups, 1e7, { dtype: 'int32' }),
});
const KEY = { jsSetup: 'const key = np.categorical(k)' };

function spread(size, dtype) {
  const { bits } = dtype.startsWith('float') ? {} : np.iinfo(dtype);
  return () => ({
    a: bits ? np.random.randint(0, 2 ** Math.min(bits - 1, 52), size, { dtype }) : values(size, dtype),
  });
}

function byKey(name, sql, numpy) {
  return {
    numpy,
    ...inDuckdb(['a', 'k'], `select k, ${sql}(a) from t group by k order by k`),
    polars: inPolars(['a', 'k'], (frame, pl) => frame.groupBy('k').agg(pl.col('a')[name]()).sort('k')),
    pyPolars: inPythonPolars(['a', 'k'], `group_by('k').agg(pl.col('a').${name}()).sort('k')`),
  };
}

function moving(name, size, shape = 1e6, dtype = 'float64') {
  const plain = name.replace('nan', '');
  const make = plain === name ? one(shape, dtype) : () => ({ a: gappy(shape).astype(dtype) });
  const rolling = `select(pl.col('a').rolling_${name}(${size}, min_samples=1${name === 'std' ? ', ddof=0' : ''}))`;
  const title = `moving ${name}, ${label(shape)}${dtype === 'float64' ? '' : ` ${dtype}`}, window ${size}`;
  return row(title, make, `np.${name}(a, { window: { size: ${size}, minCount: 1 } })`, {
    bottleneck: `bn.move_${plain}(a, ${size}, min_count=1, axis=0)`,
    pyPolars: plain === name && !Array.isArray(shape) && inPythonPolars(['a'], rolling),
    // Bottleneck's running totals drift, in float32 by much.
    ...(dtype === 'float64' ? { rtol: 1e-6, atol: 1e-7 } : { rtol: 1e-2, atol: 1e-3 }),
  });
}

function movingStatistics(size) {
  const make = () => ({ a: values(1e6), b: values(1e6) });
  const window = `window: { size: ${size}, minCount: ${size} }`;
  return [
    row(`moving correlation, 1e6, window ${size}`, make, `np.correlation(a, b, { ${window} })`, {
      pandas: ['x, y = pd.Series(a), pd.Series(b)', `x.rolling(${size}).corr(y)`],
      pyPolars: inPythonPolars(['a', 'b'], `select(pl.rolling_corr('a', 'b', window_size=${size}))`),
      atol: 1e-8,
    }),
    row(`moving skew, 1e6, window ${size}`, make, `np.skew(a, { ${window}, bias: false })`, {
      pandas: ['x = pd.Series(a)', `x.rolling(${size}).skew()`],
      pyPolars: inPythonPolars(['a'], `select(pl.col('a').rolling_skew(${size}, bias=False))`),
      atol: 1e-8,
    }),
  ];
}

function newerByKey(groups) {
  const make = () => ({
    ...keyed(groups)(),
    b: values(1e7),
    id: np.random.randint(0, 1e6, 1e7, { dtype: 'int32' }),
  });
  const named = (name, js, columns, sql, polars, more) =>
    row(`${name} by key, 1e7, ${label(groups)} groups`, make, js, {
      ...KEY,
      ...inDuckdb([...columns, 'k'], `select k, ${sql} from t group by k order by k`),
      pyPolars: inPythonPolars([...columns, 'k'], `group_by('k').agg(${polars}).sort('k')${more ?? ''}`),
      atol: 1e-12,
    });
  const best = {
    ...named(
      'top 3',
      'np.topK(a, 3, { by: key })[0]',
      ['a'],
      '',
      "pl.col('a').top_k(3).sort(descending=True)",
      ".explode('a')",
    ),
    ...inDuckdb(
      ['a', 'k'],
      'select unnest(best) from (select k, max(a, 3) best from t group by k order by k)',
    ),
  };
  return [
    named(
      'distinct ids',
      'np.countDistinct(id, { by: key })',
      ['id'],
      'count(distinct id)',
      "pl.col('id').n_unique()",
    ),
    named(
      'distinct floats',
      'np.countDistinct(a, { by: key })',
      ['a'],
      'count(distinct a)',
      "pl.col('a').n_unique()",
    ),
    named('correlation', 'np.correlation(a, b, { by: key })', ['a', 'b'], 'corr(a, b)', "pl.corr('a', 'b')"),
    best,
  ];
}

function chain(size, name, js, python) {
  const make = () => ({ a: values(size), b: values(size) });
  const jsSetup = `const fused = np.fuse((a, b) => ${js})`;
  const rivals = { numpy: python, numexpr: `ne.evaluate('${python}')`, atol: 1e-12 };
  return row(`fused ${name}, ${label(size)}`, make, 'fused(a, b)', { jsSetup, ...rivals });
}

module.exports = [
  row('three quantiles, 1e7', one(1e7), 'np.quantile(a, [0.5, 0.95, 0.99])', {
    numpy: 'np.quantile(a, [0.5, 0.95, 0.99])',
  }),
  row('three quantiles of each row, 1e5×50', one([1e5, 50]), 'np.quantile(a, [0.1, 0.5, 0.9], { axis: 1 })', {
    numpy: 'np.quantile(a, [0.1, 0.5, 0.9], axis=1)',
  }),
  row('median of each row, 1e5×50', one([1e5, 50]), 'np.median(a, 1)', { numpy: 'np.median(a, 1)' }),
  row('top 10 of 1e7', one(1e7), 'np.topK(a, 10)[0]', {
    numpy: 'np.sort(np.partition(a, -10)[-10:])[::-1]',
    ...inDuckdb(['a'], 'select a from t order by a desc limit 10'),
    pyPolars: inPythonPolars(['a'], "select(pl.col('a').top_k(10).sort(descending=True))"),
  }),
  row('argsort, 1e6', one(1e6), 'np.argsort(a)', { numpy: 'np.argsort(a)' }),
  ...['float64', 'float32', 'int64', 'int32', 'int16'].flatMap((dtype) =>
    [1e3, 1e5, 1e7].map((size) =>
      row(`sort, ${label(size)} ${dtype}`, spread(size, dtype), 'np.sort(a)', {
        numpy: 'np.sort(a)',
      }),
    ),
  ),
  ...['exp', 'log'].map((name) => row(`${name}, 1e6`, one(1e6), `np.${name}(a)`, { numpy: `np.${name}(a)` })),
  row('power, 1e6', one(1e6), 'np.power(a, 1.7)', { numpy: 'np.power(a, 1.7)' }),
  row('exp, 1e6 float32', one(1e6, 'float32'), 'np.exp(a)', { numpy: 'np.exp(a)', rtol: 1e-6 }),
  row('dot, 1e6', () => ({ a: values(1e6), b: values(1e6) }), 'np.dot(a, b)', {
    numpy: 'np.dot(a, b)',
    restMs: 150,
  }),
  row(
    'matrix by vector, 1e5×384 float32',
    () => ({ a: values([1e5, 384], 'float32'), b: values(384, 'float32') }),
    'np.matmul(a, b)',
    { numpy: 'a @ b', restMs: 150, rtol: 1e-5 },
  ),
  row(
    'matrix by matrix, 512×512',
    () => ({ a: values([512, 512]), b: values([512, 512]) }),
    'np.matmul(a, b)',
    { numpy: 'a @ b', restMs: 150 },
  ),
  row('cov, 1e6×8', one([1e6, 8]), 'np.cov(a, { rowvar: false })', {
    numpy: 'np.cov(a, rowvar=False)',
    restMs: 150,
    atol: 1e-14,
  }),
  ...[100, 1e5].flatMap((groups) => [
    row(`sum by a Categorical, 1e7, ${label(groups)} groups`, keyed(groups), 'np.sum(a, { by: key })', {
      ...KEY,
      ...byKey('sum', 'sum', 'np.bincount(k, a)'),
    }),
    row(`mean by a Categorical, 1e7, ${label(groups)} groups`, keyed(groups), 'np.mean(a, { by: key })', {
      ...KEY,
      ...byKey('mean', 'avg', 'np.bincount(k, a) / np.bincount(k)'),
    }),
    row(
      `sum by int32 keys, 1e7, ${label(groups)} groups`,
      keyed(groups),
      'np.sum(a, { by: k })',
      byKey('sum', 'sum', 'np.bincount(k, a)'),
    ),
    row(`median by key, 1e7, ${label(groups)} groups`, keyed(groups), 'np.median(a, { by: key })', {
      ...KEY,
      ...byKey('median', 'median'),
    }),
    row(`cumsum by key, 1e7, ${label(groups)} groups`, keyed(groups), 'np.cumsum(a, { by: key })', {
      ...KEY,
      pandas: ['groups = pd.Series(a).groupby(pd.Categorical(k))', 'groups.cumsum()'],
      pyPolars: inPythonPolars(['a', 'k'], "select(pl.col('a').cum_sum().over('k'))"),
    }),
    ...newerByKey(groups),
  ]),
  row(
    'categorical, 1e6 strings',
    () => ({
      texts: np.random
        .randint(0, 1000, 1e6, { dtype: 'int32' })
        .tolist()
        .map((i) => `name ${i}`),
    }),
    'np.categorical(texts).categories.size',
    {
      plain: ({ texts }) => ({
        run() {
          const [numbers, codes] = [new Map(), new Int32Array(texts.length)];
          for (let i = 0; i < texts.length; i++) {
            let code = numbers.get(texts[i]);
            if (code === undefined) numbers.set(texts[i], (code = numbers.size));
            codes[i] = code;
          }
          return numbers.size;
        },
        answer: (size) => [size],
      }),
    },
  ),
  ...[20, 1000].flatMap((size) => [
    moving('mean', size),
    moving('std', size),
    moving('max', size),
    moving('median', size),
    moving('nanmean', size),
    moving('nanstd', size),
    moving('sum', size, [1e5, 12], 'float32'),
    moving('nanstd', size, [1e4, 100]),
    ...movingStatistics(size),
  ]),
  row('ewmMean, 1e6', one(1e6), 'np.ewmMean(a, { alpha: 0.1 })', {
    polars: inPolars(['a'], (frame, pl) => frame.select(pl.col('a').ewmMean(0.1))),
    pyPolars: inPythonPolars(['a'], "select(pl.col('a').ewm_mean(alpha=0.1))"),
  }),
  ...[1e3, 1e5, 1e7].flatMap((size) => [
    chain(size, 'chain of 3', 'a.subtract(50).multiply(b.subtract(40))', '(a - 50) * (b - 40)'),
    chain(
      size,
      'chain of 9',
      'a.multiply(a).add(b.multiply(b)).subtract(a.multiply(b).multiply(2)).divide(b.add(1)).add(3)',
      '(a*a + b*b - a*b*2) / (b + 1) + 3',
    ),
  ]),
];
