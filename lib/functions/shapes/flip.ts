import type { Axes } from '../../../types/arrays.js';
import type { Rearranging } from '../../../types/functions.js';
import type { AxisOption } from '../../../types/options.js';
import { isAbsent, toAxes } from '../../args/axes.js';
import type { Options } from '../../args/options.js';
import { shapeOf, takeRange } from '../../dispatch/derivation.js';
import { axisProbes } from '../../families/probes.js';
import { defineShaping } from '../../families/shapes.js';
import { allAxes, sliceAxis } from '../../view/reshaping.js';

function fromTake(a: unknown, { axis }: Options): unknown {
  const shape = shapeOf(a);
  const axes = isAbsent(axis) ? allAxes(shape.length) : toAxes(axis, shape.length);
  return axes.reduce((flipped, i) => takeRange(flipped, i, shape[i] - 1, shape[i], -1), a);
}

/**
 * The array with some axes reversed.
 *
 * @param a The array.
 * @param options.axis The axes to reverse. Default: all.
 * @returns A view.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.flip([[1, 2], [3, 4]], { axis: 1 }); // => [[2, 1], [4, 3]]
 * @see numpy.flip
 */
export const flip: Rearranging<'flip', [axis?: Axes | null | AxisOption<Axes | null>]> = defineShaping(
  {
    name: 'flip',
    args: ['a'],
    options: ['axis'],
    bare: 'axis',
    probes: axisProbes('matrix'),
    derivation: { needs: ['take'], run: fromTake },
  },
  (a, { axis }: Options) =>
    (isAbsent(axis) ? allAxes(a.shape.length) : toAxes(axis, a.shape.length)).reduce(
      (view, i) => sliceAxis(view, i, a.shape[i] - 1, a.shape[i], -1),
      a,
    ),
);
