// Random input for the jobs that vega-datasets has none for.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import * as np from 'ndfold';
import { mask, slice, toRows } from 'ndfold/table';

export function writeSamples(folder: string) {
  const rng = np.random.defaultRng(1);
  const save = (name: string, table: Record<string, np.KeyInput>): string => {
    np.saveColumns(join(folder, name), table);
    return join(folder, name);
  };
  const pick = (texts: string[], rows: number) =>
    np.categorical(texts).take(rng.integers(0, texts.length, rows));
  const names = (prefix: string, count: number) => Array.from({ length: count }, (_, i) => `${prefix}${i}`);
  const times = (from: string, seconds: number, rows: number) =>
    rng
      .integers(0, seconds, rows)
      .add(Date.parse(from) / 1000)
      .astype('datetime64[s]');
  const prices = (rows: number) => rng.uniform({ low: 1, high: 50, size: rows }).round(2);

  const orders = {
    placed: times('2023-12-01', 2e7, 300),
    region: pick(['north', 'south'], 300),
    amount: prices(300),
  };
  const market = (rows: number) => ({
    symbol: pick(['ABC', 'XYZ'], rows),
    at: times('2024-03-01', 2e4, rows),
  });
  const requests = {
    at: times('2024-03-01', 180, 4000),
    'req.path': pick(['/health', ...names('/users/', 5)], 4000),
    status: rng.choice(Int32Array.of(200, 200, 200, 404, 503), { size: 4000 }),
    ms: prices(4000),
  };
  mkdirSync(join(folder, 'logs'));
  save('logs/1.ndjson.gz', slice(requests, 0, 2500));
  save('logs/2.ndjson.gz', slice(requests, 2500));
  const tick = np.arange(120);
  const instants = tick
    .floorDivide(2)
    .multiply(600)
    .add(Date.parse('2024-10-26T20:00Z') / 1000)
    .astype('datetime64[s]');
  const accounts = {
    id: rng.integers(0, 200, 900),
    updated: times('2024-01-01', 50, 900),
    balance: prices(900),
  };

  return {
    orders: toRows(orders).map(({ placed, region, amount }) => ({
      placed: placed ?? new Date(0),
      region: region ?? '',
      amount: amount.toFixed(2),
    })),
    sales: save('sales.csv', {
      shop: pick(['Lima', 'Oslo', 'Pune'], 2000),
      sku: pick(names('P', 20), 2000),
      units: rng.integers(1, 5, 2000),
      price: prices(2000),
    }),
    products: save('products.csv', { sku: names('P', 20), name: names('Product ', 20) }),
    trades: save('trades.csv', { ...market(500), shares: rng.integers(1, 100, 500) }),
    quotes: save('quotes.csv', { ...market(200), price: prices(200) }),
    clicks: save('clicks.csv', {
      visitor: pick(names('v', 400), 1500),
      date: times('2024-01-01', 35, 1500)
        .add(rng.integers(0, 30, 1500).multiply(86_400))
        .add(rng.integers(0, 5000, 1500)),
    }),
    logs: join(folder, 'logs'),
    readings: save('readings.csv', {
      sensor: np.categorical(['attic', 'cellar']).take(tick.mod(2)),
      local: np.toLocalTime(instants, 'Europe/Paris'),
      value: np.where(
        rng.random(120).less(0.3),
        NaN,
        tick.multiply(tick.mod(2).subtract(0.25)).add(prices(120).divide(50)),
      ),
    }),
    exports: [
      save('monday.csv', slice(accounts, 0, 600)),
      save('tuesday.ndjson', mask(accounts, np.arange(900).greater(400))),
    ],
    trial: save('trial.csv', { variant: pick(['A', 'B'], 1000), spent: prices(1000) }),
  };
}
