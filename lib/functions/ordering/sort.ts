import type { Moving } from '../../../types/functions.js';
import type { AxisOption } from '../../../types/options.js';
import { toAxis } from '../../args/axes.js';
import { wrap } from '../../args/brand.js';
import { toNumericView } from '../../args/operands.js';
import type { Options } from '../../args/options.js';
import { sorted } from '../../compute/sorting.js';
import { define } from '../../dispatch/define.js';
import { axisProbes } from '../../families/probes.js';
import { reshaped } from '../../memory/copying.js';

/**
 * A sorted copy. NaN goes last, and -0 before 0.
 *
 * @param a The array.
 * @param options.axis The axis to sort along; `null` flattens the array first. Default: the last.
 * @returns An array of the same dtype.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.sort([3, NaN, 1]); // => [1, 3, NaN]
 * @see numpy.sort
 */
export const sort: Moving<'sort', [], AxisOption, number | null> = define(
  {
    name: 'sort',
    args: ['a'],
    options: ['axis'],
    bare: 'axis',
    relevant: ['a'],
    probes: axisProbes('matrix'),
  },
  (value: unknown, { axis = -1 }: Options) => {
    const a = toNumericView(value, 'a');
    return wrap(axis === null ? sorted(reshaped(a, [a.size])) : sorted(a, toAxis(axis, a.shape.length)));
  },
);
