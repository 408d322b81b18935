// Result types of what no release has yet. test/released has the rest.

import * as np from 'ndfold';
import type { NDArray } from 'ndfold';
import * as later from 'ndfold/promises';
import { typeOf } from './type-of.js';

declare const ints: NDArray<'int32'>;
declare const days: NDArray<'datetime64[D]'>;

typeOf(np.mean(days)).is<Date | null>();
typeOf(np.mean(ints.astype('float16'), 0)).is<NDArray<'float16'>>();
typeOf(np.divmod(ints, 7)).is<[quotient: NDArray<'int32'>, remainder: NDArray<'int32'>]>();
typeOf(later.gcd(ints, ints)).is<Promise<NDArray<'int32'>>>();
typeOf(ints.bitwiseCount()).is<NDArray<'uint8'>>();
typeOf(np.fabs(ints)).is<NDArray<'float64'>>();
typeOf(np.trimZeros(ints, { trim: 'f' })).is<NDArray<'int32'>>();
typeOf(np.clip(ints)).is<NDArray<'int32'>>();
typeOf(np.linspace(ints.slice(0), true)).is<NDArray<'float64'>>();

const rng: np.Generator = np.random.defaultRng(1);
typeOf(rng.random()).is<number>();
typeOf(rng.random(3, { dtype: 'float32' })).is<NDArray<'float32'>>();
typeOf(rng.integers(9, { endpoint: true })).is<bigint>();
typeOf(rng.integers(0, 9, [2, 2], { dtype: 'uint8' })).is<NDArray<'uint8'>>();
typeOf(rng.exponential(2)).is<number>();
typeOf(rng.choice(ints, 2, { replace: false, axis: 0 })).is<NDArray<'int32'>>();
typeOf(rng.permutation(4)).is<NDArray<'int64'>>();

declare const singles: NDArray<'float32'>;
const shop = np.categorical(['a', 'b']);

typeOf(np.skew(ints)).is<number>();
typeOf(np.kurtosis(singles, { by: shop, bias: false })).is<NDArray<'float32'>>();
typeOf(np.correlation(singles, singles, { window: Infinity })).is<NDArray<'float32'>>();
typeOf(np.slope(days, ints, { by: shop })).is<NDArray<'float64'>>();
typeOf(np.covariance([1, 2], ints)).is<number>();
typeOf(np.count(shop)).is<number>();
typeOf(np.countDistinct(shop, { by: ints })).is<NDArray<'int64'>>();
typeOf(later.countDistinct(ints, 0)).is<Promise<NDArray<'int64'>>>();
typeOf(np.first(shop)).is<string | null>();
typeOf(np.last(shop, { by: ints, skipNan: true })).is<typeof shop>();
typeOf(np.ffill(shop)).is<typeof shop>();
typeOf(np.where([true], 'a', 'b')).is<typeof shop>();
typeOf(np.diff(ints, { by: shop })).is<NDArray<'float64'>>();
typeOf(np.diff(days, { by: shop })).is<NDArray<'timedelta64[D]'>>();

const entries = { when: { dtype: 'datetime64[s]', format: '%d/%m/%Y' }, who: { dtype: 'text' } } as const;
typeOf(np.loadColumns('a.csv', { columns: entries }).when).is<NDArray<'datetime64[s]'>>();
typeOf(np.loadColumns('a.csv', { columns: entries }).who).is<typeof shop>();
typeOf(np.sniff('a.csv').guess).is<false>();
np.loadColumns('a.csv', np.sniff('a.csv'));
typeOf(np.loadColumns(['a.csv', 'b'], { columns: ['x'], fileColumn: 'from' }).from).is<typeof shop>();
typeOf(np.toLocalTime(days.astype('datetime64[s]'), 'Europe/Oslo')).is<NDArray<'datetime64[s]'>>();
