import { defineDecaying } from '../../families/series.js';

/**
 * The exponentially weighted mean so far, as pandas defines it. At a NaN, the last result stands.
 *
 * @param a The array.
 * @returns An array of the same shape. A float dtype is kept, and any other gives float64.
 * @throws {TypeError} Unless just one of `alpha`, `span` and `halflife` is given.
 * @example
 * np.ewmMean([4, 0], { alpha: 0.5, adjust: false }); // => [4, 2]
 * @see pandas.Series.ewm
 */
export const ewmMean = defineDecaying('ewmMean');
