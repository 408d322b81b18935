const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const np = require('ndfold');
const { expectError, root, runNode, scratchFolder } = require('../support/helpers.js');
const Papa = require('papaparse');
const jobs = require('../../examples/jobs/index.ts');
const { assertAllclose, assertConformance } = require('ndfold/testing');
const { Coo } = require('../../examples/dispatch/coo.ts');
const { pooledMeans } = require('../../examples/dispatch/generic.ts');
const { Quantity } = require('../../examples/dispatch/quantity.ts');
const { toSparse } = require('../../examples/dispatch/sparse.ts');
const { KILOMETRE, METRE, ONE, SECOND } = require('../../examples/dispatch/units.ts');

const scratch = scratchFolder();

const data = (name) => join(root, 'node_modules/vega-datasets/data', name);
const recordsOf = (name) => Papa.parse(readFileSync(data(name), 'utf8').trim(), { header: true }).data;
const total = (values) => values.reduce((sum, value) => sum + Number(value), 0);

describe('npm start', () => {
  test("the weather's figures are those of plain loops", () => {
    const rain = recordsOf('weather.csv').filter(({ location }) => location === 'Seattle');
    const yearly = ['2012', '2013', '2014', '2015'].map((year) =>
      Math.round(total(rain.filter(({ date }) => date.startsWith(year)).map((day) => day.precipitation))),
    );
    const wettest = Math.max(
      ...rain.map((_, i) => total(rain.slice(i, i + 7).map((day) => day.precipitation))),
    );
    expect(runNode(['examples/start.js']).stdout).toMatch(
      new RegExp(`Seattle.*\\n.*${yearly.join(', ')}\\n.* ${wettest.toFixed(0)} mm`),
    );
  });

  test("a file is found from the user's folder", () => {
    np.save(join(scratch, 'mine.npy'), [1, NaN]);
    expect(runNode(['examples/start.js', 'mine.npy'], { env: { INIT_CWD: scratch } })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('float64, 1 missing'),
    });
  });
});

describe('the jobs give what plain loops give', () => {
  test('worst delays', () => {
    const file = np.saveColumns(null, { origin: [...'abababc'], delay: [1, 10, 2, NaN, 3, 30, 0] });
    const { airport, p50, p99 } = jobs.worstDelays(file);
    expect([airport.tolist(), p50.tolist(), p99.round(6).tolist()]).toEqual([
      ['b', 'a', 'c'],
      [20, 2, 0],
      [29.8, 2.98, 0],
    ]);
  });

  test('daily totals', () => {
    const days = new Map();
    const local = new Intl.DateTimeFormat('en-CA', { timeZone: 'America/Los_Angeles' });
    for (const { time, count } of recordsOf('github.csv')) {
      const day = local.format(new Date(`${time} UTC`));
      days.set(day, (days.get(day) ?? 0) + Number(count));
    }
    const totals = [...days.values()];
    const { running, weekMean } = jobs.dailyTotals(data('github.csv'), 'America/Los_Angeles');
    expect(running.tolist()).toEqual(totals.map((_, i) => total(totals.slice(0, i + 1))));
    assertAllclose(
      weekMean.slice('6:'),
      totals.slice(6).map((_, i) => total(totals.slice(i, i + 7)) / 7),
    );
  });

  test('bars', () => {
    const days = recordsOf('sp500-2000.csv').filter(({ date }) => date.startsWith('2008'));
    const prices = days.map(({ close }) => Number(close));
    const bars = jobs.bars(data('sp500-2000.csv'), '1Y');
    assertAllclose(
      ['first', 'high', 'low', 'last', 'weightedMean'].map((name) => bars[name].get(8)),
      [
        prices[0],
        Math.max(...prices),
        Math.min(...prices),
        prices.at(-1),
        total(days.map(({ close, volume }) => close * volume)) / total(days.map(({ volume }) => volume)),
      ],
    );
    expect(bars.drawdown).toBeCloseTo(1 - 676.53 / 1565.15, 5);
  });

  test('outliers', () => {
    const wind = np.arange(200).mod(4);
    wind.assignAt([150, 152, 21], [50, NaN, 50]);
    const { row, location } = jobs.outliers(
      np.saveColumns(null, { location: Array.from(wind, (_, i) => 'ab'[i % 2]), wind }),
    );
    expect([row.tolist(), location.tolist()]).toEqual([
      [150n, 152n],
      ['a', 'a'],
    ]);
  });

  test('nearest', () => {
    const angles = np.arange(50).square().divide(900);
    const file = np.save(
      null,
      np
        .stack([angles.cos(), angles.sin()], 1)
        .multiply(np.arange(1, 51).reshape([50, 1]))
        .astype('float16'),
    );
    expect(jobs.nearest(file, 30).row.slice(':5').tolist()).toEqual([30n, 29n, 31n, 28n, 32n]);
  });

  test('correlations', () => {
    const { scores, correlation } = jobs.correlations(Buffer.from('x,t,y\n1,a,1\n2,b,3\n3,c,2'), ['x', 'y']);
    assertAllclose(scores.slice(':', 0), [-(1.5 ** 0.5), 0, 1.5 ** 0.5]);
    assertAllclose(correlation, [
      [1, 0.5],
      [0.5, 1],
    ]);
  });

  test('late records', () => {
    const file = (days, volume) =>
      np.saveColumns(null, {
        date: np.array(days, { dtype: 'datetime64[D]' }),
        volume: np.array(volume, { dtype: 'int64' }),
      });
    expect(
      jobs.withLateRecords(file([1, 5, 9], [1, 10, 100]), file([7, 0, 6], [3, 4, 5])).running.tolist(),
    ).toEqual([4n, 5n, 15n, 20n, 23n, 123n]);
  });
});

describe('quantities', () => {
  test('they pass the kit', () => {
    const type = (unit) => ({ from: (array) => new Quantity(array, unit), to: ({ value }) => value });
    expect(assertConformance(type(ONE)).agree.length).toBeGreaterThan(35);
    assertConformance({
      ...type(METRE),
      functions: ['sum', 'cumsum', 'insert', 'concatenate', 'vstack', 'mean', 'std', 'diff', 'multiply'],
    });
  });

  test('units convert, or refuse', () => {
    const metres = new Quantity([5], METRE);
    expect(String(np.concatenate([metres, new Quantity([2], KILOMETRE)]))).toBe('[5,2000] m');
    expect(np.divide(metres, new Quantity([2], SECOND)).unit).toMatchObject({ length: 1, time: -1 });
    expect(() => np.concatenate([metres, new Quantity([2], SECOND)])).toThrow('cannot convert s to m');
    expect(() => np.add(metres, np.ones(1))).toThrow('cannot convert 1 to m');
  });
});

describe('sparse arrays', () => {
  test('they pass the kit', () => {
    assertConformance({
      from: toSparse,
      to: np.asarray,
      functions: [
        'sum',
        'mean',
        'reshape',
        'transpose',
        'concatenate',
        'stack',
        'append',
        'multiply',
        'negative',
      ],
    });
    assertConformance({ from: toSparse, to: np.asarray });
  });

  test('a sum never densifies', () => {
    const vast = Coo.of(
      [1e7, 1e7],
      [
        [[5, 9_999_999], 2],
        [[8, 9_999_999], 3],
      ],
    );
    expect([np.sum(vast), np.sum(vast, 0).points(), np.vstack([vast, vast]).entries.size]).toEqual([
      5,
      [[[9_999_999], 5]],
      4,
    ]);
    expectError(() => np.cumsum(vast), 'TypeError', /no implementation for the types Coo/);
    expectError(() => np.sum(vast, 2), 'AxisError', /axis/);
  });
});

test('one function runs on all three, and mixed calls behave', () => {
  const [first, second] = [
    np.array([
      [0, 300],
      [0, 900],
    ]),
    np.array([[0, 3]]),
  ];
  expect(pooledMeans(first, second).tolist()).toEqual([0, 401]);
  expect(String(pooledMeans(new Quantity(first, METRE), new Quantity(second, KILOMETRE)))).toBe('[0,1400] m');
  expect(pooledMeans(toSparse(first), second).points()).toEqual([[[1], 401]]);
  expectError(
    () => pooledMeans(new Quantity(first, ONE), toSparse(second)),
    'TypeError',
    /no implementation for the types Quantity, Coo/,
  );
});
