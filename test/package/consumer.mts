import * as np from 'ndfold';
import { assertAllclose } from 'ndfold/testing';

export const total: bigint = np.sum(new Int32Array(3));
using totals: np.NDArray<'float64'> = np.cumsum(np.insert([1, 3], 1, 2));
assertAllclose(totals, [1, 3, 6]);
// @ts-expect-error a float total is a number
export const wrong: bigint = np.sum([1.5]);

const { day, shop, sold } = np.loadColumns('sales.csv', {
  columns: { day: 'datetime64[D]', shop: 'text', sold: 'int32' },
});
const [, best] = np.topK(np.sum(sold, { by: shop }), 3);
export const names: string[] = shop.categories.take(best).tolist();
export const weekly: np.NDArray<'float64'> = np.mean(sold, { by: shop, window: { span: '7D', over: day } });
