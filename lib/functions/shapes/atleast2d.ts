import { defineAtLeast } from '../../families/shapes.js';

/**
 * The array with axes of length 1 put in front, until it has two.
 *
 * @param [...arrays] One array or several.
 * @returns A view, or for several a list of them.
 * @example
 * np.atleast2d(5); // => [[5]]
 * @see numpy.atleast_2d
 */
export const atleast2d = defineAtLeast('atleast2d', 2);
