import type { ArrayInput, DTypeOf, NoOptions, Taken } from '../../../types/arrays.js';
import type { TakeOptions } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import * as engine from '../../addon/engine.js';
import { toArrayResult, toOut } from '../../args/arrays.js';
import { isAbsent, toAxis } from '../../args/axes.js';
import { wrap } from '../../args/brand.js';
import { toNumericView, toView } from '../../args/operands.js';
import { checkCast, NO_OPTIONS, type Options, toChoice } from '../../args/options.js';
import { toIndices } from '../../compute/indexing/indices.js';
import { takeAlong } from '../../compute/indexing/take.js';
import { define } from '../../dispatch/define.js';
import { reshaped } from '../../memory/copying.js';
import { isScalar, readElement } from '../../view/elements.js';
import { padAxes } from '../../view/reshaping.js';
import { checkedSize } from '../../view/view.js';

export type TakeCall<T extends Timing> = <
  A extends ArrayInput,
  Indices extends ArrayInput,
  const O extends Takes<T, TakeOptions> | number | null = NoOptions,
>(
  a: A,
  indices: Indices,
  options?: O,
) => Gives<T, Taken<DTypeOf<A>, Indices, O>>;

/**
 * The elements at the given positions along an axis.
 *
 * @param a The array.
 * @param indices The positions, in any shape. Negative ones count from the end.
 * @param options.axis The axis to work along. Default: none, and the array is flattened.
 * @returns An array with the shape of `indices` in place of the axis. One index and no axis give a JS
 * scalar.
 * @throws {IndexError} If a position is out of range.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.take([10, 20, 30], [2, 0]); // => [30, 10]
 * @see numpy.take
 */
export const take: Heavy<'take', TakeCall<'now'>, TakeCall<'later'>> = define(
  {
    name: 'take',
    args: ['a', 'indices'],
    options: ['axis', 'out', 'mode'],
    bare: 'axis',
    relevant: ['a', 'out'],
    fallsBackToMethod: true,
    method: true,
    probes: ({ vector, matrix }) => [
      [vector, [4, 1]],
      [matrix, [5, -1]],
      [matrix, [3, 0], { axis: 1 }],
    ],
  },
  (value: unknown, indices: unknown, options: Options) => {
    const source = toView(value, 'a');
    const given = toNumericView(indices, 'indices');
    if (options === NO_OPTIONS && source.shape.length === 1 && given.shape.length === 1)
      return wrap(takeAlong(source, toIndices(given, 'indices')));
    const whole = padAxes(source, 1);
    const flat = isAbsent(options.axis);
    const a = flat ? reshaped(whole, [whole.size]) : whole;
    const axis = flat ? 0 : toAxis(options.axis, a.shape.length);
    const shape = a.shape.length === 1 ? given.shape : a.shape.toSpliced(axis, 1, ...given.shape);
    checkedSize(shape, 'indices');
    const out = toOut(options.out, shape);
    if (out) checkCast(a.dtype, out.dtype, 'same_kind', 'out');
    const mode = toChoice(options.mode, 'mode', engine.INDEX_MODES);
    const result = reshaped(takeAlong(a, toIndices(given, 'indices'), axis, mode), shape);
    return flat && !out && isScalar(indices)
      ? readElement(result, 0)
      : toArrayResult(result, out, options.out);
  },
);
