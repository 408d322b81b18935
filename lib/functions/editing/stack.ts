import type { AxisOption, JoinOptions, OutOption } from '../../../types/options.js';
import { toAxis } from '../../args/axes.js';
import { expected, formatShape, ValueError } from '../../base/errors.js';
import { expandedShape } from '../../compute/indexing/shapes.js';
import { defineJoiner, fromConcatenate, STACK_OPTIONS, type Joiner } from '../../families/joins.js';
import { withNewAxis } from '../../view/reshaping.js';
import { sameShape } from '../../view/view.js';

/**
 * Joins arrays of one shape along a new axis.
 *
 * @param arrays A list of arrays, or an array whose rows are the parts.
 * @param options.axis Where the new axis goes. Default: 0.
 * @returns A new array of the common dtype.
 * @throws {ValueError} If the shapes do not agree.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * np.stack([[1, 2], [3, 4]], { axis: 1 }); // => [[1, 3], [2, 4]]
 * @see numpy.stack
 */
export const stack: Joiner<'stack', JoinOptions & AxisOption<number> & OutOption, number> = defineJoiner(
  {
    name: 'stack',
    options: [...STACK_OPTIONS, 'axis', 'out'],
    probes: ({ vector, matrix, other }) => [[[vector, vector]], [[matrix, other], { axis: -1 }]],
    derivation: fromConcatenate(
      (shape, { axis = 0 }) => expandedShape(shape, axis),
      (first, { axis = 0 }) => toAxis(axis, first.length),
    ),
  },
  (parts, givenAxis) => {
    const { shape } = parts[0];
    const odd = parts.findIndex((part) => !sameShape(part.shape, shape));
    if (odd >= 0)
      throw new ValueError(
        expected(
          `arrays[${odd}]`,
          `the first one's shape, ${formatShape(shape)}`,
          formatShape(parts[odd].shape),
        ),
      );
    const axis = toAxis(givenAxis, shape.length + 1);
    return [parts.map((part) => withNewAxis(part, axis)), axis];
  },
);
