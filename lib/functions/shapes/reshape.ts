import type { ShapeInput } from '../../../types/arrays.js';
import type { Rearranging } from '../../../types/functions.js';
import type { OrderOption } from '../../../types/options.js';
import { toIntegers } from '../../args/axes.js';
import { toChoice, type Options } from '../../args/options.js';
import { keepsFortran } from '../../compute/indexing/shapes.js';
import { defineShaping } from '../../families/shapes.js';
import { reshaped } from '../../memory/copying.js';
import { resolveShape, reverseAxes } from '../../view/reshaping.js';

/**
 * The same elements in another shape.
 *
 * @param a The array.
 * @param shape The new lengths. One may be -1, and is then worked out.
 * @param options.order The order in which elements are read and placed: `'C'`, `'F'`, or `'A'` for `'F'` if
 * the array has it. Default: `'C'`.
 * @returns A view where strides allow, and otherwise a copy.
 * @throws {ValueError} If the shape holds another number of elements.
 * @example
 * np.reshape([1, 2, 3, 4], [2, -1]); // => [[1, 2], [3, 4]]
 * @see numpy.reshape
 */
export const reshape: Rearranging<'reshape', [shape: ShapeInput, options?: OrderOption<'C' | 'F' | 'A'>]> =
  defineShaping(
    {
      name: 'reshape',
      args: ['a', 'shape'],
      options: ['order'],
      fallsBackToMethod: true,
      method: true,
      probes: ({ matrix, cube }) => [
        [matrix, [2, 6]],
        [cube, [-1, 3]],
      ],
    },
    (a, lengths: unknown, { order }: Options) => {
      const shape = resolveShape(toIntegers(lengths, 'shape'), a.size);
      return order !== undefined && keepsFortran(toChoice(order, 'order', ['C', 'F', 'A']), a, 'C')
        ? reverseAxes(reshaped(reverseAxes(a), shape.toReversed()))
        : reshaped(a, shape);
    },
  );
