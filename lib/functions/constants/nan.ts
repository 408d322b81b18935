/**
 * Not a number: the missing float.
 *
 * @returns `NaN`.
 * @example
 * np.isnan(np.nan); // => true
 * @see numpy.nan
 */
export const nan = NaN;
