import { defineAtLeast } from '../../families/shapes.js';

/**
 * The array with axes of length 1 put in front, until it has one.
 *
 * @param [...arrays] One array or several.
 * @returns A view, or for several a list of them.
 * @example
 * np.atleast1d(5); // => [5]
 * @see numpy.atleast_1d
 */
export const atleast1d = defineAtLeast('atleast1d', 1);
