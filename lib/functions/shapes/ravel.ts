import type { Rearranging } from '../../../types/functions.js';
import type { AnyOrder, OrderOption } from '../../../types/options.js';
import type { Options } from '../../args/options.js';
import { inOrder } from '../../compute/indexing/shapes.js';
import { callByName, shapeOf } from '../../dispatch/derivation.js';
import { wholeArrayProbes } from '../../families/probes.js';
import { defineShaping } from '../../families/shapes.js';
import { flatRun } from '../../memory/copying.js';
import { sizeOf } from '../../view/view.js';

/**
 * The elements along one axis, next to each other.
 *
 * @param a The array.
 * @param options.order `'C'`, `'F'`, `'A'` for `'F'` if the array has it, or `'K'` for the order in memory.
 * Default: `'C'`.
 * @returns A view if the array is contiguous in that order, and otherwise a copy.
 * @throws {ValueError} If `order` is not one of its letters.
 * @example
 * np.ravel([[1, 2], [3, 4]], { order: 'F' }); // => [1, 3, 2, 4]
 * @see numpy.ravel
 */
export const ravel: Rearranging<'ravel', [options?: OrderOption<AnyOrder>]> = defineShaping(
  {
    name: 'ravel',
    args: ['a'],
    options: ['order'],
    method: true,
    probes: wholeArrayProbes,
    derivation: {
      needs: ['reshape'],
      run: (a: unknown, options: Options) => callByName('reshape', a, [sizeOf(shapeOf(a))], options),
    },
  },
  (a, { order }: Options) => flatRun(inOrder(a, order)),
);
