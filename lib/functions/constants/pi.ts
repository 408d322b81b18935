/**
 * The ratio of a circumference to its diameter.
 *
 * @returns `Math.PI`.
 * @example
 * np.cos(np.pi); // => -1
 * @see numpy.pi
 */
export const pi = Math.PI;
