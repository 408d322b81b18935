import type { ArrayInput, Out, TimeInput } from '../../../types/arrays.js';
import type { Optional } from '../../../types/options.js';
import type { Overridable } from '../../../types/protocol.js';
import { toTarget } from '../../args/arrays.js';
import { toView } from '../../args/operands.js';
import type { Options } from '../../args/options.js';
import { indicesAlong, scatterInto, toLanePositions, unraveled } from '../../compute/indexing/scatter.js';
import { define } from '../../dispatch/define.js';
import { asDType } from '../../memory/copying.js';

type PutAlongAxisOptions = Optional<{
  /** The axis to put along; with `null`, positions count all elements. Default: the last. */
  axis: number | null;
}>;

/**
 * Overwrites, in each lane along an axis, the elements at its own positions.
 *
 * @param arr The array, which is changed.
 * @param indices The positions, with as many axes as the array.
 * @param values What to put there. They broadcast to the positions.
 * @returns Nothing.
 * @throws {IndexError} If a position is out of range. Nothing is written then.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * const a = np.zeros([2, 2]);
 * np.putAlongAxis(a, [[1], [0]], 7, 1);
 * a; // => [[0, 7], [7, 0]]
 * @see numpy.put_along_axis
 */
export const putAlongAxis: Overridable<
  'putAlongAxis',
  (arr: Out, indices: ArrayInput, values: TimeInput, options?: PutAlongAxisOptions | number | null) => void
> = define(
  {
    name: 'putAlongAxis',
    args: ['arr', 'indices', 'values'],
    options: ['axis'],
    bare: 'axis',
    relevant: ['arr', 'indices', 'values'],
    probes: null,
  },
  (value: unknown, indices: unknown, given: unknown, { axis }: Options) => {
    const target = toTarget(value, 'arr');
    const values = asDType(toView(given, 'values', target.dtype), target.dtype);
    const [positions, along] = toLanePositions(
      axis === null ? target.with([target.size], [0]) : target,
      indices,
      axis,
    );
    scatterInto(
      target,
      axis === null ? unraveled(positions, target.shape) : indicesAlong(target, positions, along),
      values,
    );
  },
);
