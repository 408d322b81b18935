import type { ArrayInput, AsOptions, Axes, Checked, DTypeOf, Reduced } from '../../../types/arrays.js';
import type { ResultRules } from '../../../types/dtypes.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { isAbsent } from '../../args/axes.js';
import { toNumericView } from '../../args/operands.js';
import { toNumber, type Options } from '../../args/options.js';
import { describe, expected, formatShape, ValueError } from '../../base/errors.js';
import { truePositions } from '../../compute/indexing/indices.js';
import { dotsOf } from '../../compute/numeric/products.js';
import { parseReducing, toResult } from '../../folds/reduce.js';
import { scatterInto } from '../../compute/indexing/scatter.js';
import { takeAlong } from '../../compute/indexing/take.js';
import { define } from '../../dispatch/define.js';
import { axisProbes } from '../../families/probes.js';
import { asDType, flatRun, reshaped } from '../../memory/copying.js';
import { folded, mapped } from '../../memory/mapping.js';
import { BOOL, computedAs, floatOf, INT64, type DTypeInfo } from '../../view/dtypes.js';
import { floatLimits } from '../../view/exactness.js';
import { lanesLast } from '../../view/reshaping.js';
import { sizeOf, type View } from '../../view/view.js';

type NormOptions = Optional<{
  /** The power p of a vector norm. 0 counts what is not zero, and ±Infinity take the greatest and least size. Default: 2, or for a matrix `'fro'`. */
  ord: number | 'fro';
  /** The axis of the vectors, or the two of the matrices. Default: all. */
  axis: Axes | null;
  /** Keep each reduced axis, with length 1. Default: false. */
  keepdims: boolean;
}>;

function lengthsOf(x: View, axes: readonly number[], work: DTypeInfo): View {
  const kept = x.shape.map((length, axis) => (axes.includes(axis) ? 1 : length));
  const lanes = reshaped(lanesLast(x, axes), [sizeOf(kept), sizeOf(axes.map((axis) => x.shape[axis]))]);
  const lengths = reshaped(mapped('sqrt', work, dotsOf(lanes, lanes, work)), kept);
  const { tiny, eps } = floatLimits(work);
  const isSafe = mapped(
    'logicalAnd',
    BOOL,
    mapped('less', work, Math.sqrt(tiny) / eps, lengths),
    mapped('isfinite', work, lengths),
  );
  const unsafe = truePositions(mapped('logicalNot', BOOL, isSafe));
  if (unsafe.size === 0 || x.size === 0) return lengths;
  const sizes = mapped('abs', work, takeAlong(lanes, unsafe));
  const scales = mapped('clip', work, folded('max', work, sizes, [1]), tiny, floatLimits(work).max);
  const scaled = mapped('divide', work, sizes, scales);
  scatterInto(
    flatRun(lengths),
    [unsafe],
    mapped('multiply', work, mapped('sqrt', work, dotsOf(scaled, scaled, work)), flatRun(scales)),
  );
  return lengths;
}

function normsOf(x: View, axes: readonly number[], power: number, work: DTypeInfo): View {
  if (power === 2) return lengthsOf(x, axes, work);
  if (power === 0) return folded('countNonzero', INT64, x, axes);
  const sizes = mapped('abs', work, x);
  if (x.size === 0 && power === -Infinity)
    throw new ValueError(expected('x', 'at least one element', `shape ${formatShape(x.shape)}`));
  if (power === 1 || x.size === 0) return folded('sum', work, sizes, axes);
  if (Math.abs(power) === Infinity) return folded(power > 0 ? 'max' : 'min', work, sizes, axes);
  return mapped('power', work, folded('sum', work, mapped('power', work, sizes, power), axes), 1 / power);
}

type NormCall<T extends Timing> = <
  A extends ArrayInput,
  const O extends Takes<T, NormOptions> | undefined = undefined,
>(
  x: A,
  options?: Checked<O, Takes<T, NormOptions>>,
) => Gives<T, Reduced<ResultRules['mean'][DTypeOf<A>], AsOptions<O>>>;

/**
 * The length of a vector, or the Frobenius norm of a matrix. Values whose squares would overflow or vanish
 * are scaled first.
 *
 * @param x The array.
 * @returns A float dtype is kept, and any other gives float64. A JS scalar if there is no `axis` or
 * `keepdims`.
 * @throws {AxisError} If the array has no such axis.
 * @throws {ValueError} For a matrix norm other than `'fro'`.
 * @example
 * np.linalg.norm([3, 4]); // => 5
 * np.linalg.norm([[3, -4], [1, 0]], { ord: 1, axis: 1 }); // => [7, 1]
 * @see numpy.linalg.norm
 */
export const norm: Heavy<'linalg.norm', NormCall<'now'>, NormCall<'later'>> = define(
  {
    name: 'linalg.norm',
    args: ['x'],
    options: ['ord', 'axis', 'keepdims'],
    relevant: ['x'],
    probes: axisProbes('matrix'),
  },
  (value: unknown, options: Options) => {
    const x = toNumericView(value, 'x');
    const call = parseReducing(x, options, options.axis, true);
    const { ord } = options;
    const { length } = call.axes;
    if ((length < 1 || length > 2) && (ord !== undefined || !isAbsent(options.axis)))
      throw new ValueError(expected('axis', 'one axis for vectors, or two for matrices', String(length)));
    if (ord === 'fro' ? length !== 2 : ord !== undefined && length === 2)
      throw new ValueError(
        expected(
          'ord',
          "a number for vectors, or 'fro' for matrices; other matrix norms are not supported",
          describe(ord),
        ),
      );
    const dtype = floatOf(x.dtype);
    const norms = normsOf(x, call.axes, ord === 'fro' ? 2 : toNumber(ord ?? 2, 'ord'), computedAs(dtype));
    return toResult(call, asDType(reshaped(norms, call.shape), dtype));
  },
);
