import type { ArrayInput, NumberInput } from '../../../types/arrays.js';
import type { FloatDType } from '../../../types/dtypes.js';
import type { Vector } from '../../../types/functions.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { toAxis } from '../../args/axes.js';
import { toNumericView } from '../../args/operands.js';
import { NO_OPTIONS, toNumber, type Options } from '../../args/options.js';
import { toProductResult } from '../../compute/numeric/products.js';
import { define } from '../../dispatch/define.js';
import { axisProbes } from '../../families/probes.js';
import { reshaped } from '../../memory/copying.js';
import { folded, mapped } from '../../memory/mapping.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { BOOL, floatOf, promote } from '../../view/dtypes.js';
import { padAxes, replaced, sliceAxis } from '../../view/reshaping.js';
import type { View } from '../../view/view.js';

type TrapezoidOptions = Optional<{
  /** Where the values were taken. Default: `dx` apart. */
  x: ArrayInput;
  /** The distance between values. Default: 1. */
  dx: NumberInput;
  /** The axis to integrate along. Default: the last. */
  axis: number;
}>;

type TrapezoidCall<T extends Timing> = <A extends ArrayInput>(
  y: A,
  options?: Takes<T, TrapezoidOptions>,
) => Gives<T, A extends Vector ? number : number & NDArray<FloatDType>>;

/**
 * The area under sampled values, by the trapezoid rule.
 *
 * @param y The values.
 * @returns A float array without the axis, or a number if `y` is 1-D.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.trapezoid([1, 3, 3], { x: [0, 1, 3] }); // => 8
 * @see numpy.trapezoid
 */
export const trapezoid: Heavy<'trapezoid', TrapezoidCall<'now'>, TrapezoidCall<'later'>> = define(
  {
    name: 'trapezoid',
    args: ['y'],
    options: ['x', 'dx', 'axis'],
    relevant: ['y', 'x'],
    probes: axisProbes('matrix'),
  },
  (value: unknown, options: Options) => {
    const y = toNumericView(value, 'y');
    const axis = toAxis(options.axis ?? -1, y.shape.length);
    const x = options.x === undefined ? undefined : toNumericView(options.x, 'x');
    const work = floatOf(promote(y.dtype, x?.dtype ?? BOOL));
    const pairs = (view: View, along: number): View[] =>
      [1, 0].map((start) => sliceAxis(view, along, start, Math.max(0, view.shape[along] - 1)));
    const positions =
      x &&
      (x.shape.length === 1
        ? reshaped(
            x,
            replaced(
              y.shape.map(() => 1),
              axis,
              x.size,
            ),
          )
        : padAxes(x, y.shape.length));
    const widths = positions
      ? mapped('subtract', work, ...pairs(positions, axis))
      : toNumber(options.dx ?? 1, 'dx');
    const areas = folded(
      'sum',
      work,
      mapped('multiply', work, mapped('add', work, ...pairs(y, axis)), widths),
      [axis],
    );
    return toProductResult(
      reshaped(mapped('divide', work, areas, 2), areas.shape.toSpliced(axis, 1)),
      NO_OPTIONS,
    );
  },
);
