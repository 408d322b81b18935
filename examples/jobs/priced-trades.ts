// Each trade, valued at its symbol's last quote. A quote that is over five minutes old does not count.
import * as np from 'ndfold';
import { lookup } from 'ndfold/table';

export function pricedTrades(tradesFile: string, quotesFile: string) {
  const key = { symbol: 'text', at: 'datetime64[ms]' } as const;
  const trades = np.loadColumns(tradesFile, { columns: { ...key, shares: 'int32' } });
  const quotes = np.loadColumns(quotesFile, { columns: { ...key, price: 'float64' } });
  const priced = lookup(trades, quotes, { on: 'symbol', asOf: 'at', tolerance: '5m' });
  return { ...priced, value: priced.price.multiply(priced.shares) };
}
