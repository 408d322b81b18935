/**
 * What adds an axis in `slice`.
 *
 * @returns `null`.
 * @example
 * np.ones(2).slice(np.newaxis).shape; // => [1, 2]
 * @see numpy.newaxis
 */
export const newaxis = null;
