import type { ArrayInput, NoOptions, NumberInput } from '../../../types/arrays.js';
import type { Mapped } from '../../../types/functions.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { runRoutine } from '../../addon/routines.js';
import { wrap } from '../../args/brand.js';
import { toNumericView, toOrderedView } from '../../args/operands.js';
import { toNumber, type Options } from '../../args/options.js';
import { expected, formatShape, ValueError } from '../../base/errors.js';
import { compare } from '../../compute/elementwise/elementwise.js';
import { joinAlong } from '../../compute/indexing/join.js';
import { countTrue } from '../../compute/numeric/fold-all.js';
import { stableOrder } from '../../compute/ordering/sorting.js';
import { takeAlong } from '../../compute/indexing/take.js';
import { mapTimes } from '../../compute/times/time-arithmetic.js';
import { define } from '../../dispatch/define.js';
import { allocate } from '../../memory/allocate.js';
import { asDType, flatRun } from '../../memory/copying.js';
import { mapped } from '../../memory/mapping.js';
import { FLOAT64, isTime, promote } from '../../view/dtypes.js';
import { isScalar } from '../../view/elements.js';
import { neighbours, sliceAxis } from '../../view/reshaping.js';
import { sliceView } from '../../view/slicing.js';
import { sameShape, viewOfStorage, type View } from '../../view/view.js';

type InterpOptions = Optional<{
  /** The value before the first point. Default: its value. */
  left: NumberInput;
  /** The value after the last point. Default: its value. */
  right: NumberInput;
  /** Makes the positions wrap around at this length, as angles do. Default: none. */
  period: NumberInput;
}>;

/** Times count from the first point, so that nanoseconds keep their digits. */
function toPositionsOnLine(x: unknown, xp: unknown): View[] {
  const views = [toOrderedView(x, 'x'), toOrderedView(xp, 'xp')];
  const dtype = promote(views[0].dtype, views[1].dtype);
  if (!isTime(dtype) || views[1].size === 0) return views;
  const origin = sliceView(flatRun(views[1], dtype), [0]);
  return views.map((times) => asDType(mapTimes('subtract', [times, origin]), FLOAT64));
}

function onCircle(x: View, xp: View, fp: View, period: number): View[] {
  if (!(period > 0)) throw new ValueError(expected('period', 'a length other than 0', String(period)));
  const points = mapped('remainder', FLOAT64, xp, period);
  const order = stableOrder(points);
  const around = joinAlong([sliceAxis(order, 0, order.size - 1, 1), order, sliceAxis(order, 0, 0, 1)], 0);
  const positions = takeAlong(points, around);
  positions.put(0, (positions.at(0) as number) - period);
  positions.put(order.size + 1, (positions.at(order.size + 1) as number) + period);
  return [mapped('remainder', FLOAT64, x, period), positions, takeAlong(fp, around)];
}

type InterpCall<T extends Timing> = <A extends ArrayInput>(
  x: A,
  xp: ArrayInput,
  fp: ArrayInput,
  options?: Takes<T, InterpOptions>,
) => Gives<T, Mapped<'float64', A, NoOptions>>;

/**
 * The value at each `x` of the straight lines through some points.
 *
 * @param x Where to read the lines.
 * @param xp The points' positions, ascending.
 * @param fp Their values.
 * @returns A float64 array of the shape of `x`, or a number if that is a JS scalar.
 * @throws {ValueError} If `xp` does not ascend, or is not as long as `fp`.
 * @example
 * np.interp([0, 1.5, 9], [1, 2], [10, 20]); // => [10, 15, 20]
 * @see numpy.interp
 */
export const interp: Heavy<'interp', InterpCall<'now'>, InterpCall<'later'>> = define(
  {
    name: 'interp',
    args: ['x', 'xp', 'fp'],
    options: ['left', 'right', 'period'],
    relevant: ['x', 'xp', 'fp'],
    probes: ({ matrix, of }) => [[matrix, of([-1, 0, 3]), of([2, 5, 4])]],
  },
  (value: unknown, givenXp: unknown, givenFp: unknown, options: Options) => {
    let [x, xp] = toPositionsOnLine(value, givenXp);
    let fp = toNumericView(givenFp, 'fp');
    if (xp.shape.length !== 1 || xp.size === 0 || !sameShape(xp.shape, fp.shape))
      throw new ValueError(
        expected(
          'xp',
          'one axis, as long as fp and not empty',
          `shapes ${formatShape(xp.shape)} and ${formatShape(fp.shape)}`,
        ),
      );
    if (options.period !== undefined)
      [x, xp, fp] = onCircle(x, xp, fp, Math.abs(toNumber(options.period, 'period')));
    if (countTrue(compare('lessEqual', ...neighbours(xp))) < xp.size - 1)
      throw new ValueError(expected('xp', 'values that ascend', 'some that do not'));
    const values = flatRun(fp, FLOAT64);
    const ends = Float64Array.of(
      toNumber(options.left ?? values.at(values.offset), 'left'),
      toNumber(options.right ?? values.at(values.offset + values.size - 1), 'right'),
    );
    const target = allocate(x.shape, FLOAT64);
    runRoutine(
      'interpolate',
      flatRun(target),
      flatRun(x, FLOAT64),
      flatRun(xp, FLOAT64),
      values,
      viewOfStorage(ends, FLOAT64),
    );
    return isScalar(value) ? target.at(0) : wrap(target);
  },
);
