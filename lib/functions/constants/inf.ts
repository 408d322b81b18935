/**
 * Positive infinity.
 *
 * @returns `Infinity`.
 * @example
 * np.isinf(np.inf); // => true
 * @see numpy.inf
 */
export const inf = Infinity;
