/**
 * The base of natural logarithms.
 *
 * @returns `Math.E`.
 * @example
 * np.log(np.e); // => 1
 * @see numpy.e
 */
export const e = Math.E;
