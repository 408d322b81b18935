import type { Out } from '../../../types/arrays.js';
import { toTarget } from '../../args/arrays.js';
import { shuffledRows } from '../../compute/random.js';
import { defineUndispatched } from '../../dispatch/define.js';
import { copyInto } from '../../memory/copying.js';
import { OBJECT } from '../../view/dtypes.js';
import { viewOfStorage } from '../../view/view.js';

/**
 * Puts the rows of an array, or the items of a list, in random order, in place.
 *
 * @param x The array or list.
 * @returns Nothing.
 * @example
 * const a = np.arange(3);
 * np.random.shuffle(a);
 * np.sort(a); // => [0, 1, 2]
 * @see numpy.random.shuffle
 */
export const shuffle: (x: Out | unknown[]) => void = defineUndispatched(
  { name: 'random.shuffle', args: ['x'] },
  (x: unknown) => {
    const target = Array.isArray(x) ? viewOfStorage(x, OBJECT) : toTarget(x, 'x');
    copyInto(target, shuffledRows(target, 'x'));
  },
);
