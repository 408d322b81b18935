import type { ArrayInput, CommonDType, DTypeOf, Given, NoOptions } from '../../../types/arrays.js';
import type { DatetimeDType, DType, Promote, TimeOf } from '../../../types/dtypes.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { toAxis } from '../../args/axes.js';
import { wrap } from '../../args/brand.js';
import { checkNumeric, toOperand, toOrderedView } from '../../args/operands.js';
import { NO_OPTIONS, toCount, type Options } from '../../args/options.js';
import { expected, typeError, ValueError } from '../../base/errors.js';
import { join } from '../../compute/join.js';
import { mapTimes } from '../../compute/time-arithmetic.js';
import { define } from '../../dispatch/define.js';
import { callByName, shapeOf, takeRange } from '../../dispatch/derivation.js';
import { axisProbes } from '../../families/probes.js';
import { allocate } from '../../memory/allocate.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { BOOL, isTime } from '../../view/dtypes.js';
import { broadcastView, replaced, sliceAxis } from '../../view/reshaping.js';
import { isFortran, type View } from '../../view/view.js';
import * as engine from '../../addon/engine.js';

export type DiffOptions = Optional<{
  /** How many times to take differences. Default: 1. */
  n: number;
  /** The axis to take them along. Default: the last. */
  axis: number;
  /** Values to put before the array first. Default: none. */
  prepend: ArrayInput;
  /** Values to put after it. Default: none. */
  append: ArrayInput;
}>;

type Elapsed<D extends DType> = D extends DatetimeDType ? TimeOf<'timedelta64', D> : D;
type WithEnd<A, End> = End extends undefined ? DTypeOf<A> : CommonDType<A, End>;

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
) => Gives<T, NDArray<Elapsed<Promote<WithEnd<A, Given<O, 'prepend'>>, WithEnd<A, Given<O, 'append'>>>>>>;

function fromTake(a: unknown, { n = 1, axis = -1, prepend, append }: Options): unknown {
  const shape = shapeOf(a);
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
 * @returns An array that is shorter by `n` along the axis.
 * @throws {AxisError} If the array has no such axis.
 * @throws {ValueError} If the array is 0-d.
 * @example
 * np.diff([1, 4, 9]); // => [3, 5]
 * np.diff([1, 4, 9], { prepend: 0 }); // => [1, 3, 5]
 * @see numpy.diff
 */
export const diff: Heavy<'diff', DiffCall<'now'>, DiffCall<'later'>> = define(
  {
    name: 'diff',
    args: ['a'],
    options: ['n', 'axis', 'prepend', 'append'],
    relevant: ['a', 'prepend', 'append'],
    probes: axisProbes('matrix'),
    derivation: { needs: ['take', 'subtract'], run: fromTake },
  },
  (value: unknown, options: Options) => {
    let a = toOrderedView(value, 'a');
    const { n = 1, axis: givenAxis = -1 } = options;
    const times = toCount(n, 'n');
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
