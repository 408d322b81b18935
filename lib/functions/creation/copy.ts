import type { Moving } from '../../../types/functions.js';
import type { AnyOrder, OrderOption } from '../../../types/options.js';
import type { Options } from '../../args/options.js';
import { keepsFortran } from '../../compute/indexing/shapes.js';
import { wholeArrayProbes } from '../../families/probes.js';
import { defineShaping } from '../../families/shapes.js';
import { copyOf } from '../../memory/copying.js';

/**
 * A copy of an array.
 *
 * @param a The array.
 * @param options.order `'C'` or `'F'`; `'K'` and `'A'` keep Fortran order if the array has it. Default:
 * `'K'`.
 * @returns A new array.
 * @throws {ValueError} If `order` is not one of its letters.
 * @example
 * np.copy([1, 2]); // => [1, 2]
 * @see numpy.copy
 */
export const copy: Moving<'copy', [], OrderOption<AnyOrder>> = defineShaping(
  { name: 'copy', args: ['a'], options: ['order'], probes: wholeArrayProbes },
  (a, { order }: Options) => copyOf(a, a.dtype, keepsFortran(order, a, 'K')),
);
