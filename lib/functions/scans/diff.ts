import type { ArrayInput, CommonDType, DTypeOf, Given, IfKeyed, NoOptions } from '../../../types/arrays.js';
import type { DatetimeDType, DType, Promote, ResultRules, TimeOf } from '../../../types/dtypes.js';
import type { KeyInput } from '../../../types/keys.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { toAxis } from '../../args/axes.js';
import { wrap } from '../../args/brand.js';
import { checkNumeric, toOperand, toOrderedView } from '../../args/operands.js';
import { NO_OPTIONS, toCount, type Options } from '../../args/options.js';
import { expected, typeError, ValueError } from '../../base/errors.js';
import { join } from '../../compute/indexing/join.js';
import { mapTimes } from '../../compute/times/time-arithmetic.js';
import { define } from '../../dispatch/define.js';
import { callByName, shapeOf, takeRange } from '../../dispatch/derivation.js';
import { axisProbes } from '../../families/probes.js';
import { toGrouping, type Grouping } from '../../folds/grouping.js';
import { shifted } from '../../folds/shifts.js';
import { allocate, scalarView } from '../../memory/allocate.js';
import { asDType } from '../../memory/copying.js';
import { mapped, setWhere } from '../../memory/mapping.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { BOOL, floatOf, INT64, isTime } from '../../view/dtypes.js';
import { broadcastView, replaced, sliceAxis } from '../../view/reshaping.js';
import { isFortran, type View } from '../../view/view.js';
import * as engine from '../../addon/engine.js';

export type DiffOptions = Optional<{
  /** How many times to take differences. Default: 1. */
  n: number;
  /** A key for each position along the axis. Each element is then less the one before it in its group, the first of which gets NaN or NaT, and integers become float64. Default: none. */
  by: KeyInput;
  /** The axis to take them along. Default: the last, or with `by` 0. */
  axis: number;
  /** Values to put before the array first. Default: none. */
  prepend: ArrayInput;
  /** Values to put after it. Default: none. */
  append: ArrayInput;
}>;

type Elapsed<D extends DType> = D extends DatetimeDType ? TimeOf<'timedelta64', D> : D;
type WithEnd<A, End> = End extends undefined ? DTypeOf<A> : CommonDType<A, End>;

type Joined<A, O> = Promote<WithEnd<A, Given<O, 'prepend'>>, WithEnd<A, Given<O, 'append'>>>;

/** A scalar end is stretched across the other axes. */
function withEnds(a: View, axis: number, { prepend, append }: Options): View {
  if (prepend === undefined && append === undefined) return a;
  const ends = (value: unknown, name: string) => (value === undefined ? [] : [toOperand(value, name)]);
  const stretch = (part: View): View =>
    part.shape.length === 0 ? broadcastView(part, replaced(a.shape, axis, 1), 'prepend') : part;
  return join([...ends(prepend, 'prepend'), a, ...ends(append, 'append')], NO_OPTIONS, (parts) => [
    parts.map(stretch),
    axis,
  ])[0];
}

export type DiffCall<T extends Timing> = <
  A extends ArrayInput,
  const O extends Takes<T, DiffOptions> = NoOptions,
>(
  a: A,
  options?: O & Takes<T, DiffOptions>,
) => Gives<
  T,
  NDArray<
    Elapsed<
      IfKeyed<O, ResultRules['mean'][DTypeOf<A>]> | (undefined extends Given<O, 'by'> ? Joined<A, O> : never)
    >
  >
>;

/** 64-bit integers are subtracted as they are wherever the difference fits, since float64 would round them first. */
function diffByKey(a: View, grouping: Grouping): View {
  const dtype = isTime(a.dtype) ? a.dtype : floatOf(a.dtype);
  const terms = asDType(a, dtype);
  const earlier = shifted(terms, grouping, 1, scalarView(NaN, dtype, 'a'));
  if (isTime(dtype)) return mapTimes('subtract', [terms, earlier]);
  const rough = engine.map('subtract', dtype, earlier, [terms, earlier]);
  if (!a.dtype.big) return rough;
  const exact = mapped('subtract', INT64, a, shifted(a, grouping, 1, scalarView(0, a.dtype, 'a')));
  return setWhere(rough, mapped('less', dtype, mapped('abs', dtype, rough), 2 ** 62), exact);
}

function fromTake(a: unknown, { n = 1, axis = -1, prepend, append, by }: Options): unknown {
  const shape = shapeOf(a);
  if (by !== undefined) throw typeError('by: it is not derived');
  if (prepend !== undefined || append !== undefined)
    throw typeError('prepend and append are not derived; concatenate first');
  const along = toAxis(axis, shape.length);
  let result = a;
  for (let length = shape[along] - 1; length >= Math.max(0, shape[along] - toCount(n, 'n')); length--)
    result = callByName('subtract', takeRange(result, along, 1, length), takeRange(result, along, 0, length));
  return result;
}

/**
 * Each element less the one before it along an axis. For bool, whether the two differ.
 *
 * @param a The array.
 * @returns An array that is shorter by `n` along the axis, or with `by` just as long.
 * @throws {AxisError} If the array has no such axis.
 * @throws {ValueError} If the array is 0-d.
 * @example
 * np.diff([1, 4, 9]); // => [3, 5]
 * np.diff([1, 4, 9], { prepend: 0 }); // => [1, 3, 5]
 * np.diff([1, 4, 9], { by: ['a', 'b', 'a'] }); // => [NaN, NaN, 8]
 * @see numpy.diff
 */
export const diff: Heavy<'diff', DiffCall<'now'>, DiffCall<'later'>> = define(
  {
    name: 'diff',
    args: ['a'],
    options: ['n', 'axis', 'prepend', 'append', 'by'],
    relevant: ['a', 'prepend', 'append'],
    probes: axisProbes('matrix'),
    derivation: { needs: ['take', 'subtract'], run: fromTake },
  },
  (value: unknown, options: Options) => {
    let a = toOrderedView(value, 'a');
    const { n = 1, axis: givenAxis = -1 } = options;
    const times = toCount(n, 'n');
    if (options.by !== undefined) {
      if (options.prepend !== undefined || options.append !== undefined)
        throw typeError('by: it goes with neither prepend nor append, as it keeps the length');
      const grouping = toGrouping(a, options, options.axis);
      if (times === 0 && !isTime(a.dtype)) return wrap(asDType(a, floatOf(a.dtype)));
      // After as many rounds as there are rows, all of them are missing.
      for (let left = Math.min(times, a.shape[grouping.axis] + 1); left > 0; left--)
        a = diffByKey(a, grouping);
      return wrap(a);
    }
    if (times === 0) return wrap(a);
    if (a.shape.length === 0) throw new ValueError(expected('a', 'at least one axis', 'a 0-d array'));
    const axis = toAxis(givenAxis, a.shape.length);
    a = withEnds(a, axis, options);
    const dtype = isTime(a.dtype) ? a.dtype : checkNumeric(a.dtype, 'prepend');
    for (let done = 0; done < times && (done === 0 || a.shape[axis] > 0); done++) {
      const length = Math.max(0, a.shape[axis] - 1);
      const pair = [sliceAxis(a, axis, a.shape[axis] - length, length), sliceAxis(a, axis, 0, length)];
      if (isTime(dtype)) {
        a = mapTimes('subtract', pair);
        continue;
      }
      const target = allocate(replaced(a.shape, axis, length), dtype, isFortran(a));
      a = engine.map(dtype === BOOL ? 'notEqual' : 'subtract', dtype, target, pair);
    }
    return wrap(a);
  },
);
