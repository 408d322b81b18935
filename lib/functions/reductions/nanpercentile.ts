import { defineQuantiles } from '../../families/quantiles.js';

/**
 * The value below which a given percentage of the elements lie. NaN is skipped. Several share one pass over
 * the data.
 *
 * @param a The array, which is not changed.
 * @param q A number from 0 to 100, or a list of them.
 * @returns A JS scalar for one `q` and no axis. A list of `q` puts its axis first. It is float64, but a
 * float dtype is kept for a single `q`, and any dtype by the methods that pick one of the values.
 * @throws {AxisError} If the array has no such axis.
 * @throws {ValueError} If `q` is out of range.
 * @example
 * np.nanpercentile([1, 2, 3, NaN, 4, 5], 25); // => 2
 * np.nanpercentile([[1, 3], [10, 20]], [50, 100], { axis: 1 }); // => [[2, 15], [3, 20]]
 * @see numpy.nanpercentile
 */
export const nanpercentile = defineQuantiles('nanpercentile', { whole: 100, skipsNan: true });
