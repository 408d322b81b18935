import * as engine from '../../addon/engine.js';
import type { MapOp } from '../../../types/addon.js';
import type { ArrayInput, Axes, DTypeOf } from '../../../types/arrays.js';
import type { ResultRules } from '../../../types/dtypes.js';
import type { Vector } from '../../../types/functions.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { isAbsent, toAxes } from '../../args/axes.js';
import { wrap } from '../../args/brand.js';
import { toNumericView } from '../../args/operands.js';
import { toCount, type Options } from '../../args/options.js';
import { expected, formatShape, typeError, ValueError } from '../../base/errors.js';
import { define } from '../../dispatch/define.js';
import { axisProbes } from '../../families/probes.js';
import { allocate, scalarView } from '../../memory/allocate.js';
import { asDType, copyInto } from '../../memory/copying.js';
import { mapped } from '../../memory/mapping.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { FLOAT64, floatOf } from '../../view/dtypes.js';
import { allAxes, moveAxisLast, sliceAxis } from '../../view/reshaping.js';
import { isFortran, MAX_DIMS, sameShape, type View } from '../../view/view.js';

/** The slope of the parabola through three neighbours, from the slopes between them. */
function slopesAlong(f: View, axis: number, spacing: View, order: number): View {
  const length = f.shape[axis];
  if (length <= order)
    throw new ValueError(expected('f', `at least ${order + 1} elements along axis ${axis}`, String(length)));
  const isEven = spacing.shape.length === 0;
  if (!isEven && !sameShape(spacing.shape, [length]))
    throw new ValueError(
      expected('spacing', `a number or ${length} positions`, `shape ${formatShape(spacing.shape)}`),
    );
  const values = moveAxisLast(f, axis);
  const part = (view: View, start: number, count: number): View =>
    view.shape.length === 0 ? view : sliceAxis(view, view.shape.length - 1, start, count);
  const run = (op: MapOp, a: View, b: View | number): View => mapped(op, isEven ? f.dtype : FLOAT64, a, b);
  const gaps = isEven ? spacing : run('subtract', part(spacing, 1, length - 1), part(spacing, 0, length - 1));
  const chords = (start: number, count: number): View =>
    run(
      'divide',
      run('subtract', part(values, start + 1, count), part(values, start, count)),
      part(gaps, start, count),
    );
  const bend = (start: number, count: number, gap: number): View =>
    run(
      'multiply',
      run('subtract', chords(start + 1, count), chords(start, count)),
      run(
        'divide',
        part(gaps, gap, count),
        run('add', part(gaps, start, count), part(gaps, start + 1, count)),
      ),
    );

  const target = allocate(f.shape, f.dtype, isFortran(f));
  const [first, middle, last] = [
    [0, 1],
    [1, length - 2],
    [length - 1, 1],
  ].map(([start, count]) => part(moveAxisLast(target, axis), start, count));
  if (isEven)
    engine.map('divide', f.dtype, middle, [
      engine.map('subtract', f.dtype, middle, [part(values, 2, length - 2), part(values, 0, length - 2)]),
      run('multiply', spacing, 2),
    ]);
  else copyInto(middle, run('add', chords(0, length - 2), bend(0, length - 2, 0)));
  copyInto(first, order === 1 ? chords(0, 1) : run('subtract', chords(0, 1), bend(0, 1, 0)));
  copyInto(
    last,
    order === 1 ? chords(length - 2, 1) : run('add', chords(length - 2, 1), bend(length - 3, 1, length - 2)),
  );
  return target;
}

type GradientOptions = Optional<{ axis: Axes | null; edgeOrder: 1 | 2 }>;
type Slopes<A> = NDArray<ResultRules['mean'][DTypeOf<A>]>;
type GradientCall<T extends Timing> = <A extends ArrayInput>(
  f: A,
  ...rest: ArrayInput[] | [...spacing: ArrayInput[], options: Takes<T, GradientOptions>]
) => Gives<T, A extends Vector ? Slopes<A> : Slopes<A> & Slopes<A>[]>;

/**
 * The slope at each element, from its neighbours on both sides, or on one side at the ends.
 *
 * @param f The values.
 * @param [...spacing] One distance for all axes, or for each axis a distance or a list of positions.
 * @param options.axis The axes to take it along. Default: all.
 * @param options.edgeOrder 1 takes the slope at an end from two values, and 2 from three. Default: 1.
 * @returns A float array of the same shape, or for several axes a list of them.
 * @throws {AxisError} If the array has no such axis.
 * @throws {ValueError} If an axis is too short, or a list of positions has another length.
 * @example
 * np.gradient([1, 4, 9]); // => [3, 4, 5]
 * np.gradient([1, 4, 9], 2); // => [1.5, 2, 2.5]
 * @see numpy.gradient
 */
export const gradient: Heavy<'gradient', GradientCall<'now'>, GradientCall<'later'>> = define(
  {
    name: 'gradient',
    args: ['f'],
    optional: MAX_DIMS,
    options: ['axis', 'edgeOrder'],
    relevant: ['f'],
    probes: axisProbes('matrix'),
  },
  (value: unknown, ...rest: unknown[]) => {
    const options = rest.pop() as Options;
    const given = toNumericView(value, 'f');
    const f = asDType(given, floatOf(given.dtype));
    const axes = isAbsent(options.axis) ? allAxes(f.shape.length) : toAxes(options.axis, f.shape.length);
    const order = toCount(options.edgeOrder ?? 1, 'edgeOrder', 1);
    if (order > 2) throw new ValueError(expected('edgeOrder', '1 or 2', String(order)));
    const spacings = rest
      .filter((item) => item !== undefined)
      .map((item) => asDType(toNumericView(item, 'spacing'), FLOAT64));
    const isShared = spacings.length === 0 || (spacings.length === 1 && spacings[0].shape.length === 0);
    if (!isShared && spacings.length !== axes.length)
      throw typeError(expected('spacing', `one number, or ${axes.length} spacings`, String(spacings.length)));
    const slopes = axes.map((axis, i) =>
      wrap(slopesAlong(f, axis, spacings.at(isShared ? 0 : i) ?? scalarView(1, FLOAT64, 'spacing'), order)),
    );
    return slopes.length === 1 ? slopes[0] : slopes;
  },
);
