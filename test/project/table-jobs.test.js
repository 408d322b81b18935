// Each job on tables, against plain loops over the same files, which other libraries read.

const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { gunzipSync } = require('node:zlib');
const np = require('ndfold');
const { toRows } = require('ndfold/table');
const { assertAllclose } = require('ndfold/testing');
const Papa = require('papaparse');
const jobs = require('../../examples/jobs/index.ts');
const { writeSamples } = require('../../examples/jobs/samples.ts');
const { root, runNode, scratchFolder } = require('../support/helpers.js');

const folder = scratchFolder();
const samples = writeSamples(folder);

const csv = (file) => Papa.parse(readFileSync(file, 'utf8').trim(), { header: true }).data;
const ndjson = (bytes) =>
  String(bytes)
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
const utc = (text) => Date.parse(`${text}Z`);
const total = (values) => values.reduce((sum, value) => sum + Number(value), 0);
const mean = (values) => total(values) / values.length;
const sorted = (values) => [...new Set(values)].sort();

/** Each key with its rows, in order of key. */
const groups = (rows, keyOf) =>
  sorted(rows.map(keyOf)).map((key) => [key, rows.filter((row) => keyOf(row) === key)]);

function comoment(x, y) {
  const [meanX, meanY] = [mean(x), mean(y)];
  return total(x.map((_, i) => (x[i] - meanX) * (y[i] - meanY)));
}

test('the monthly report', () => {
  const months = Array.from({ length: 12 }, (_, i) => `2024-${String(i + 1).padStart(2, '0')}`);
  const expected = months.flatMap((month) =>
    ['north', 'south'].map((region) => {
      const own = samples.orders.filter(
        (order) => order.region === region && order.placed.toISOString().startsWith(month),
      );
      return {
        month,
        region,
        orders: own.length,
        revenue: total(own.map(({ amount }) => amount.replace('.', ''))) / 100,
      };
    }),
  );
  expect([expected[0].orders > 0, expected.at(-1).orders]).toEqual([true, 0]);
  expect(jobs.monthlyReport(samples.orders, 2024)).toEqual(expected);
  expect(jobs.monthlyReport([], 2024)).toEqual([]);
});

test('the best products', () => {
  const names = new Map(csv(samples.products).map(({ sku, name }) => [sku, name]));
  const expected = groups(csv(samples.sales), ({ shop }) => shop).flatMap(([shop, sales]) =>
    groups(sales, ({ sku }) => sku)
      .map(([sku, own]) => [sku, total(own.map(({ units, price }) => units * price))])
      .sort((a, b) => b[1] - a[1])
      .slice(0, 3)
      .map(([sku, revenue]) => ({ shop, sku, revenue: expect.closeTo(revenue, 8), name: names.get(sku) })),
  );
  expect(jobs.bestProducts(samples.sales, samples.products)).toEqual(expected);
});

test('the priced trades', () => {
  const quotes = csv(samples.quotes).sort((a, b) => utc(a.at) - utc(b.at));
  const expected = csv(samples.trades).map(({ symbol, at, shares }) => {
    const quote = quotes.findLast((each) => each.symbol === symbol && each.at <= at);
    return quote && utc(at) - utc(quote.at) <= 300_000 ? quote.price * shares : NaN;
  });
  expect(expected).toContainEqual(NaN);
  expect(jobs.pricedTrades(samples.trades, samples.quotes).value.tolist()).toEqual(expected);
});

test('retention', () => {
  const weekOf = ({ date }) => Math.floor((utc(date) - Date.parse('2024-01-01')) / (7 * 86_400_000));
  const weeks = groups(csv(samples.clicks), ({ visitor }) => visitor).map(([, clicks]) => clicks.map(weekOf));
  const expected = groups(weeks, (own) => Math.min(...own)).map(([first, cohort]) =>
    [0, 1, 2, 3, 4].map((age) =>
      first + age > 4 ? NaN : mean(cohort.map((own) => own.includes(first + age))),
    ),
  );
  expect(jobs.retention(samples.clicks).shares.tolist()).toEqual(expected);
});

test('sessions', () => {
  const expected = groups(csv(samples.clicks), ({ visitor }) => visitor).flatMap(([visitor, clicks]) => {
    const runs = [];
    for (const time of clicks.map(({ date }) => utc(date)).sort())
      if (time - runs.at(-1)?.at(-1) <= 1_800_000) runs.at(-1).push(time);
      else runs.push([time]);
    return runs.map((run) => ({
      visitor,
      start: new Date(run[0]),
      length: BigInt((run.at(-1) - run[0]) / 1000),
      events: BigInt(run.length),
    }));
  });
  expect(expected.some(({ events }) => events > 1n)).toBe(true);
  expect(toRows(jobs.sessions(samples.clicks))).toEqual(expected);
});

test('the health of each route', async () => {
  const requests = readdirSync(samples.logs).flatMap((name) =>
    ndjson(gunzipSync(readFileSync(join(samples.logs, name)))),
  );
  const keyOf = (row) =>
    `${row['req.path'] === '/health' ? '/health' : '/users/:id'} ${row.at.slice(0, 16)}:00.000Z`;
  const expected = groups(requests, keyOf).map(([key, own]) => {
    const [times, rank] = [own.map(({ ms }) => ms).sort((a, b) => a - b), 0.99 * (own.length - 1)];
    const [below, above] = times.slice(Math.floor(rank));
    const [route, minute] = key.split(' ');
    const p99 = expect.closeTo(below + (rank % 1) * (above - below), 9);
    return {
      route,
      minute,
      requests: own.length,
      errorRate: mean(own.map(({ status }) => status === 503)),
      p99,
    };
  });
  expect(await jobs.routeHealth(samples.logs)).toEqual(expected);
});

test("the sensors' trends", () => {
  const { readings, trends } = jobs.sensorTrends(samples.readings, 'Europe/Paris');
  const rows = csv(samples.readings);
  // Each sensor has a reading every ten minutes, and six of them come twice on the clock.
  expect(sorted(rows.map(({ local }) => local))).toHaveLength(54);
  expect(readings.at.tolist()).toEqual(
    rows.map((_, i) => new Date(Date.parse('2024-10-26T20:00Z') + 600_000 * Math.floor(i / 2))),
  );
  const slopes = groups(rows, ({ sensor }) => sensor).map(([sensor, own]) => {
    const values = own.map(({ value }) => Number(value));
    const filled = values.map((value, i) => {
      const before = values.findLastIndex((each, j) => j <= i && !Number.isNaN(each));
      const after = values.findIndex((each, j) => j >= i && !Number.isNaN(each));
      if (before === after || after - before > 3) return value;
      return values[before] + ((values[after] - values[before]) * (i - before)) / (after - before);
    });
    assertAllclose(readings.value.mask(readings.sensor.equal(sensor)), filled);
    const hours = filled.flatMap((value, i) => (Number.isNaN(value) ? [] : i / 6));
    return (
      comoment(
        hours,
        filled.filter((value) => !Number.isNaN(value)),
      ) / comoment(hours, hours)
    );
  });
  assertAllclose(trends.perHour, slopes);
});

test('the latest rows', () => {
  const rows = [...csv(samples.exports[0]), ...ndjson(readFileSync(samples.exports[1]))];
  const latest = new Map();
  for (const { id, updated, balance } of rows) {
    const row = [Number(id), utc(updated.replace('Z', '')), Number(balance)];
    if (!(latest.get(row[0])?.[1] > row[1])) latest.set(row[0], row);
  }
  const target = join(folder, 'latest.parquet');
  expect(jobs.latestRows(samples.exports, target)).toEqual({ read: rows.length, written: latest.size });
  const program = `
    const { asyncBufferFromFile, parquetReadObjects } = await import('hyparquet');
    const rows = await parquetReadObjects({ file: await asyncBufferFromFile(process.argv[1]) });
    console.log(JSON.stringify(rows.map((row) => Object.values(row).map(Number))));`;
  expect(JSON.parse(runNode(['--input-type=module', '-e', program, target]).stdout)).toEqual(
    [...latest.values()].sort((a, b) => a[0] - b[0]),
  );
});

test('the correlation of each pair', () => {
  const file = join(root, 'node_modules/vega-datasets/data/stocks.csv');
  const rows = csv(file);
  const dates = [...new Set(rows.map(({ date }) => date))];
  const returns = groups(rows, ({ symbol }) => symbol).map(([symbol, own]) => {
    const prices = dates.map((date) => own.find((row) => row.date === date)?.price);
    return [symbol, prices.map((price, i) => price / prices[i - 1] - 1)];
  });
  const expected = returns.flatMap(([left, x], i) =>
    returns.slice(i + 1).map(([right, y]) => {
      const correlations = dates.map((_, end) => {
        const [a, b] = [x, y].map((all) => all.slice(Math.max(0, end - 11), end + 1));
        return comoment(a, b) / Math.sqrt(comoment(a, a) * comoment(b, b));
      });
      return [{ left, right }, correlations];
    }),
  );
  const { pairs, correlations } = jobs.pairCorrelations(file);
  expect(toRows(pairs)).toEqual(expected.map(([pair]) => pair));
  assertAllclose(
    correlations.T,
    expected.map(([, values]) => values),
    { atol: 1e-12 },
  );
});

test('the A/B test', () => {
  const [a, b] = groups(csv(samples.trial), ({ variant }) => variant).map(([, own]) =>
    own.map(({ spent }) => Number(spent)),
  );
  const lift = mean(b) - mean(a);
  const error = Math.sqrt(comoment(a, a) / a.length ** 2 + comoment(b, b) / b.length ** 2);
  const result = jobs.abTest(samples.trial, 7);
  // With 500 in each arm, the interval is the normal one, but for the noise of 2,000 rounds.
  assertAllclose([result.low, result.high], [lift - 1.96 * error, lift + 1.96 * error], {
    atol: 0.2 * error,
  });
  expect(result.lift).toBeCloseTo(lift, 10);
  np.random.seed(5);
  expect(jobs.abTest(samples.trial, 7)).toEqual(result);
});
