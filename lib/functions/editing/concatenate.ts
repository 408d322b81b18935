import type { AxisOption, JoinOptions, OutOption } from '../../../types/options.js';
import { defineJoiner, STACK_OPTIONS, type Joiner } from '../../families/joins.js';

/**
 * Joins arrays along an axis that they have.
 *
 * @param arrays A list of arrays, or an array whose rows are the parts.
 * @param options.axis The axis to join along; `null` flattens the parts first. Default: 0.
 * @returns A new array of the common dtype.
 * @throws {ValueError} If the shapes do not agree.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.concatenate([[1, 2], [3]]); // => [1, 2, 3]
 * @see numpy.concatenate
 */
export const concatenate: Joiner<'concatenate', JoinOptions & AxisOption & OutOption, number | null> =
  defineJoiner(
    {
      name: 'concatenate',
      options: [...STACK_OPTIONS, 'axis', 'out'],
      probes: ({ vector, matrix, other, column, of }) => [
        [[vector, of([2, 1, -2.5, 0.5])]],
        [[matrix, other]],
        [[matrix, column], { axis: -1 }],
      ],
    },
    (parts, axis) => [parts, axis],
    true,
  );
