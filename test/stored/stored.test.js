// What users have stored must go on loading. Each file here has what an earlier `toJSON` wrote.

const np = require('ndfold');
const { RunningQuantiles, RunningStats } = require('ndfold/stream');
const { Aggregator } = require('ndfold/table');
const { assertAllclose, assertArrayEqual } = require('ndfold/testing');
const rows = require('./rows.js');

const twice = (values) => [...values, ...values];

function keyOf(by, repeat = (values) => values) {
  if (by?.length > 1) return Object.fromEntries(by.map((name) => [name, repeat(rows[name])]));
  return by && repeat(rows[by[0]]);
}

describe.each(require('./running-stats.json'))('RunningStats of $values by $by', ({ values, by, json }) => {
  const { axis, dtype, skipNan } = json.options;

  function check(stats, repeat) {
    const a = np.asarray(repeat(rows[values]), { dtype });
    const options = { axis: axis ?? undefined, by: keyOf(by, repeat) };
    const wanted = (name, of = a) => np[skipNan ? `nan${name}` : name](of, options);
    for (const name of ['min', 'max', 'sum']) assertArrayEqual(stats[name](), wanted(name));
    assertAllclose(stats.mean(), wanted('mean', a.astype('float64')), { rtol: 1e-15 });
    assertAllclose(stats.var(), wanted('var', a.subtract(a.ravel().get(0), { dtype: 'float64' })), {
      rtol: 1e-14,
    });
  }

  test('loads, takes more rows, and can be stored again', () => {
    const stats = RunningStats.fromJSON(json);
    check(stats, (once) => once);
    stats.update(rows[values], { by: keyOf(by) });
    check(RunningStats.fromJSON(JSON.parse(JSON.stringify(stats))), twice);
  });
});

test.each(require('./running-quantiles.json'))(
  'RunningQuantiles of $values by $by',
  ({ values, by, json }) => {
    const fresh = new RunningQuantiles(json.options).update(rows[values], { by: keyOf(by) });
    expect(fresh.toJSON()).toEqual(json);
    const loaded = RunningQuantiles.fromJSON(json).merge(fresh);
    const width = np.size(rows[values][0]);
    const key = keyOf(by, (labels) => twice(labels).flatMap((label) => Array(width).fill(label)));
    const wanted = np.nanquantile(twice(rows[values]).flat(), [0, 0.5, 1], { by: key });
    assertAllclose(loaded.quantile([0, 0.5, 1]), wanted, { rtol: json.options.relativeError });
  },
);

test('an Aggregator with every kind of state', () => {
  const { folds, json } = require('./aggregator.json');
  const found = Aggregator.fromJSON(json).update(rows).result();
  const column = (name) => twice(rows[name]);
  const by = twice(rows.lane);
  expect([found.rows.tolist(), found.name.tolist()]).toEqual([
    [4n, 8n],
    ['é', 'a'],
  ]);
  assertAllclose(found.about, np.nanmedian(column('floats'), { by }), { rtol: 0.01 });
  for (const [title, [fold, ...rest]] of Object.entries(folds)) {
    if (['rows', 'name', 'about'].includes(title)) continue;
    const options = typeof rest.at(-1) === 'object' ? rest.pop() : {};
    assertAllclose(found[title], np[fold](...rest.map(column), { ...options, by }), {
      rtol: 1e-12,
      atol: 1e-12,
      message: title,
    });
  }
});
