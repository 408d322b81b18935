import type { Axes } from '../../../types/arrays.js';
import type { Rearranging } from '../../../types/functions.js';
import type { AxisOption } from '../../../types/options.js';
import type { Options } from '../../args/options.js';
import { squeezedShape } from '../../compute/indexing/shapes.js';
import { withShape } from '../../dispatch/derivation.js';
import { defineShaping } from '../../families/shapes.js';
import { reshaped } from '../../memory/copying.js';

/**
 * The array without axes of length 1.
 *
 * @param a The array.
 * @param options.axis The axes to remove. Default: all that have length 1.
 * @returns A view.
 * @throws {AxisError} If the array has no such axis.
 * @throws {ValueError} If one of them is longer.
 * @example
 * np.squeeze([[1], [2]]); // => [1, 2]
 * @see numpy.squeeze
 */
export const squeeze: Rearranging<'squeeze', [axis?: Axes | null | AxisOption<Axes | null>]> = defineShaping(
  {
    name: 'squeeze',
    args: ['a'],
    options: ['axis'],
    bare: 'axis',
    fallsBackToMethod: true,
    method: true,
    probes: ({ of }) => [[of([[[1], [0], [2]]])], [of([[[1], [0], [2]]]), { axis: 0 }]],
    derivation: {
      needs: ['reshape'],
      run: (a: unknown, { axis }: Options) => withShape(a, (shape) => squeezedShape(shape, axis)),
    },
  },
  (a, { axis }: Options) => reshaped(a, squeezedShape(a.shape, axis)),
);
