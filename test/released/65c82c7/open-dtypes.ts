// A program that does not say its arrays' dtypes, and has times among them.

import * as np from 'ndfold';
import * as later from 'ndfold/promises';

declare const open: np.NDArray;
declare const by: np.Categorical;

export const isHalf = open.dtype === 'float16' || np.diff(open).dtype === 'timedelta64[ms]';
export const total: 'int64' | 'uint64' | 'float16' | 'float32' | 'float64' | 'object' | np.TimeDType = np.sum(
  open,
  0,
).dtype;
export const middle: number | bigint | Date | null = np.median(open);
export const asNumber = np.mean(open) as number;
export const asDate = np.mean(open) as Date;
export const latest = np.max(open) instanceof Date;
export const byKey = np.mean(open, { by }) as np.NDArray<'datetime64[ms]'>;
export const overWindow = np.sum(open, { window: 3 }) as np.NDArray<'timedelta64[s]'>;
export const shifted = np.add(open, 5) as np.NDArray<'datetime64[ms]'>;
export const awaited: Promise<np.NDArray> = later.median(open, { by });
export const either = (skipsNan: boolean) =>
  (skipsNan ? np.nanvar : np.var)(open, { by, dtype: 'float64' }).multiply(2);
