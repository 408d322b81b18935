import type { JoinOptions } from '../../../types/options.js';
import { defineJoiner, fromConcatenate, STACK_OPTIONS, type Joiner } from '../../families/joins.js';
import { padAxes } from '../../view/reshaping.js';
import { sizeOf } from '../../view/view.js';

/**
 * Joins arrays one under another, with 1-D ones as rows.
 *
 * @param arrays A list of arrays, or an array whose rows are the parts.
 * @returns A new array of the common dtype.
 * @throws {ValueError} If the shapes do not agree.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.vstack([[1, 2], [3, 4]]); // => [[1, 2], [3, 4]]
 * @see numpy.vstack
 */
export const vstack: Joiner<'vstack', JoinOptions> = defineJoiner(
  {
    name: 'vstack',
    options: STACK_OPTIONS,
    derivation: fromConcatenate(
      (shape) => (shape.length < 2 ? [1, sizeOf(shape)] : shape),
      () => 0,
    ),
  },
  (parts) => [parts.map((part) => padAxes(part, 2)), 0],
);
