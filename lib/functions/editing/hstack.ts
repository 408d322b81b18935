import type { JoinOptions } from '../../../types/options.js';
import { defineJoiner, fromConcatenate, STACK_OPTIONS, type Joiner } from '../../families/joins.js';
import { padAxes } from '../../view/reshaping.js';

/**
 * Joins arrays side by side: along axis 1, or end to end if they are 1-D.
 *
 * @param arrays A list of arrays, or an array whose rows are the parts.
 * @returns A new array of the common dtype.
 * @throws {ValueError} If the shapes do not agree.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.hstack([[[1], [2]], [[3], [4]]]); // => [[1, 3], [2, 4]]
 * @see numpy.hstack
 */
export const hstack: Joiner<'hstack', JoinOptions> = defineJoiner(
  {
    name: 'hstack',
    options: STACK_OPTIONS,
    derivation: fromConcatenate(
      (shape) => (shape.length === 0 ? [1] : shape),
      (first) => (first.length > 1 ? 1 : 0),
    ),
  },
  (parts) => [parts.map((part) => padAxes(part, 1)), parts[0].shape.length > 1 ? 1 : 0],
);
