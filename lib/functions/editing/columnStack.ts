import type { NoOptions } from '../../../types/arrays.js';
import { defineJoiner, fromConcatenate, type Joiner } from '../../families/joins.js';
import { padAxes, withNewAxis } from '../../view/reshaping.js';
import { sizeOf } from '../../view/view.js';

/**
 * Joins arrays side by side, with 1-D ones as columns.
 *
 * @param arrays A list of arrays, or an array whose rows are the parts.
 * @returns A new array of the common dtype.
 * @throws {ValueError} If the shapes do not agree.
 * @example
 * np.columnStack([[1, 2], [3, 4]]); // => [[1, 3], [2, 4]]
 * @see numpy.column_stack
 */
export const columnStack: Joiner<'columnStack', NoOptions> = defineJoiner(
  {
    name: 'columnStack',
    derivation: fromConcatenate(
      (shape) => (shape.length < 2 ? [sizeOf(shape), 1] : shape),
      () => 1,
    ),
  },
  (parts) => [parts.map((part) => (part.shape.length < 2 ? withNewAxis(padAxes(part, 1), 1) : part)), 1],
);
