import { defineDecaying } from '../../families/series.js';

/**
 * The exponentially weighted sample standard deviation so far, as pandas defines it. At a NaN, the last
 * result stands.
 *
 * @param a The array.
 * @returns An array of the same shape. A float dtype is kept, and any other gives float64.
 * @throws {TypeError} Unless just one of `alpha`, `span` and `halflife` is given.
 * @example
 * np.ewmStd([4, 0], { alpha: 0.5, adjust: false }); // => [NaN, Math.sqrt(8)]
 * @see pandas.Series.ewm
 */
export const ewmStd = defineDecaying('ewmStd');
