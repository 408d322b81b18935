import type { ArrayInput, AsOptions, Checked, DTypeOf, OrOut } from '../../../types/arrays.js';
import type { Optional, OutOption } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { toArrayResult, toOut } from '../../args/arrays.js';
import { isAbsent, toAxis } from '../../args/axes.js';
import { toNumericView, toView } from '../../args/operands.js';
import { checkCast, type Options } from '../../args/options.js';
import { expected, formatShape, ValueError } from '../../base/errors.js';
import { truePositions } from '../../compute/indexing/indices.js';
import { takeAlong } from '../../compute/indexing/take.js';
import { define } from '../../dispatch/define.js';
import { reshaped } from '../../memory/copying.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { padAxes } from '../../view/reshaping.js';

type CompressOptions = OutOption &
  Optional<{
    /** The axis to pick along. Default: none, and the array is flattened. */
    axis: number | null;
  }>;

type CompressCall<T extends Timing> = <
  A extends ArrayInput,
  const O extends Takes<T, CompressOptions> | number | undefined = undefined,
>(
  condition: ArrayInput,
  a: A,
  options?: Checked<O, Takes<T, CompressOptions>>,
) => Gives<T, OrOut<AsOptions<O>, NDArray<DTypeOf<A>>>>;

/**
 * The slices along an axis where a condition holds.
 *
 * @param condition A 1-D list of flags. If it is shorter than the axis, the rest are false.
 * @param a The array.
 * @returns An array of the same dtype.
 * @throws {IndexError} If a true flag lies beyond the axis.
 * @example
 * np.compress([false, true], [[1, 2], [3, 4]], { axis: 1 }); // => [[2], [4]]
 * @see numpy.compress
 */
export const compress: Heavy<'compress', CompressCall<'now'>, CompressCall<'later'>> = define(
  {
    name: 'compress',
    args: ['condition', 'a'],
    options: ['out', 'axis'],
    bare: 'axis',
    relevant: ['condition', 'a', 'out'],
    probes: ({ matrix }) => [[[true, false, true], matrix, { axis: 0 }]],
  },
  (condition: unknown, value: unknown, options: Options) => {
    const flags = toNumericView(condition, 'condition');
    if (flags.shape.length !== 1)
      throw new ValueError(expected('condition', 'one axis', `shape ${formatShape(flags.shape)}`));
    const a = padAxes(toView(value, 'a'), 1);
    const positions = truePositions(flags);
    const result = isAbsent(options.axis)
      ? takeAlong(reshaped(a, [a.size]), positions)
      : takeAlong(a, positions, toAxis(options.axis, a.shape.length));
    const out = toOut(options.out, result.shape);
    if (out) checkCast(a.dtype, out.dtype, 'same_kind', 'out');
    return toArrayResult(result, out, options.out);
  },
);
