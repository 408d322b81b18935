// The three products that have earned each shop the most, with their names from a second file.
import * as np from 'ndfold';
import { aggregate, lookup, take, toRows } from 'ndfold/table';

export function bestProducts(salesFile: string, productsFile: string) {
  const totals = aggregate(salesFile, {
    columns: { shop: 'text', sku: 'text', units: 'float64', price: 'float64' },
    derive: (t) => ({ ...t, paid: t.units.multiply(t.price) }),
    by: ['shop', 'sku'],
    folds: { revenue: ['sum', 'paid'] },
  });
  const [, best] = np.topK(totals.revenue, 3, { by: totals.shop });
  const products = np.loadColumns(productsFile, { columns: { sku: 'text', name: 'text' } });
  return toRows(lookup(take(totals, best), products, { on: 'sku' }), { json: true });
}
