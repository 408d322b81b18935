// Each verb in ndfold, in Polars and in SQL. `t` has 1e6 rows, and a row may name a second table, `u`.

const np = require('ndfold');
const { distinct, lookup, pivot, sortBy } = require('ndfold/table');

const ROWS = 1e6;

function makeTables() {
  const rng = np.random.defaultRng(1);
  const names = (prefix, count) => np.categorical(Array.from({ length: count }, (_, i) => `${prefix}${i}`));
  const drawn = (key, rows) => key.take(rng.integers(0, key.size, rows));
  const times = (rows) =>
    np
      .cumsum(rng.integers(1, 200, rows))
      .add(1.7e12)
      .astype('datetime64[ms]');
  const [shops, users, codes] = [names('shop ', 400), names('user', 1e5), names('order-', ROWS)];
  const ids = rng.permutation(ROWS).multiply(1_000_003);
  const t = {
    at: times(ROWS),
    shop: drawn(shops, ROWS),
    user: drawn(users, ROWS),
    code: codes.take(rng.permutation(ROWS)),
    id: ids.take(rng.integers(0, ROWS, ROWS)),
    week: rng.integers(0, 52, ROWS),
    x: rng.random(ROWS),
  };
  const pairs = np.arange(400 * 52, { dtype: 'int64' });
  return {
    t,
    shops: { shop: shops.slice(':380'), y: rng.random(380) },
    users: { user: users, y: rng.random(1e5) },
    codes: { code: codes.take(rng.permutation(ROWS)), y: rng.random(ROWS) },
    ids: { id: ids, y: rng.random(ROWS) },
    plans: { shop: shops.take(pairs.mod(400)), week: pairs.floorDivide(400), y: rng.random(pairs.size) },
    rates: { at: times(ROWS), y: rng.random(ROWS) },
    quotes: { at: times(ROWS), shop: drawn(shops, ROWS), y: rng.random(ROWS) },
  };
}

const python = (value) =>
  JSON.stringify(value).replace(/true|false/g, (word) => (word === 'true' ? 'True' : 'False'));
const quoted = (names) => names.map((name) => `"${name}"`);

function sorting(name, names, descending = names.map(() => false)) {
  return {
    name: `sortBy ${name}`,
    isOrdered: true,
    ours: (t) => sortBy(t, names, { descending }),
    python: `t.sort(${python(names)}, descending=${python(descending)}, maintain_order=True)`,
    node: (t) => t.sort({ by: names, descending, maintainOrder: true }),
    sql: `from t order by ${quoted(names).map((column, i) => `${column}${descending[i] ? ' desc' : ''}`)}, rowid`,
  };
}

function unique(name, names, keep = 'first') {
  return {
    name: `distinct ${name}`,
    isOrdered: true,
    ours: (t) => distinct(t, names, { keep }),
    python: `t.unique(${python(names)}, keep='${keep}', maintain_order=True)`,
    node: (t) => t.unique({ subset: names, keep, maintainOrder: true }),
    sql: `from t where rowid in (select ${keep === 'first' ? 'min' : 'max'}(rowid) from t group by ${quoted(names)}) order by rowid`,
  };
}

/** The engines may give the rows in any order. */
function joining(name, other, on) {
  return {
    name: `lookup ${name}`,
    other,
    ours: (t, u) => lookup(t, u, { on }),
    python: `t.join(u, on=${python(on)}, how='left')`,
    node: (t, u) => t.join(u, { on, how: 'left' }),
    sql: `from t left join u using (${quoted(on)})`,
  };
}

function joiningAsOf(name, other, on) {
  return {
    name: `lookup ${name}`,
    other,
    ours: (t, u) => lookup(t, u, { on, asOf: 'at' }),
    python: `t.join_asof(u, on='at', by=${on ? `'${on}'` : 'None'}, check_sortedness=False)`,
    node: (t, u) => t.joinAsof(u, { on: 'at', by: on, checkSortedness: false }),
    sql: `from t asof left join u using (${quoted([on ?? [], 'at'].flat())})`,
  };
}

/** The engines stop at a row for each cell, which is quicker for them than the grid. */
function pivoting(name, rows, columns, fold) {
  return {
    name: `pivot ${name}`,
    ours: (t) => ({ x: pivot(t, { rows, columns, values: 'x', fold }).values }),
    python: `t.lazy().group_by('${rows}', '${columns}').agg(pl.col('x').${fold}()).collect()`,
    node: (t, _, pl) => t.groupBy([rows, columns]).agg(pl.col('x')[fold]()),
    sql: `select "${rows}", "${columns}", ${fold}(x) as x from t group by all`,
  };
}

const VERBS = [
  sorting('a float', ['x']),
  sorting('a wide integer', ['id']),
  sorting('400 texts', ['shop']),
  sorting('1e6 texts', ['code']),
  sorting('a text, then a float descending', ['shop', 'x'], [false, true]),
  sorting('two texts and a time', ['shop', 'user', 'at'], [true, false, false]),
  sorting('times already in order', ['at']),
  unique('400 texts', ['shop']),
  unique('1e5 texts, the last', ['user'], 'last'),
  unique('6e5 wide integers', ['id']),
  unique('a text and an integer', ['user', 'week'], 'last'),
  unique('1e6 floats', ['x']),
  joining('380 texts, with some unmatched', 'shops', ['shop']),
  joining('1e5 texts', 'users', ['user']),
  joining('1e6 texts', 'codes', ['code']),
  joining('1e6 wide integers', 'ids', ['id']),
  joining('a text and an integer', 'plans', ['shop', 'week']),
  joiningAsOf('as of 1e6 times', 'rates'),
  joiningAsOf('the same, by 400 texts', 'quotes', 'shop'),
  pivoting('400 × 52, sums', 'shop', 'week', 'sum'),
  pivoting('1e5 × 52, means', 'user', 'week', 'mean'),
  pivoting('400 × 52, medians', 'shop', 'week', 'median'),
];

module.exports = { makeTables, VERBS };
