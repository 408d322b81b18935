import type { ArrayInput, DTypeOf } from '../../../types/arrays.js';
import type { Overridable } from '../../../types/protocol.js';
import { toAxis } from '../../args/axes.js';
import { wrap } from '../../args/brand.js';
import { toView } from '../../args/operands.js';
import { describe, expected, formatShape, typeError, ValueError } from '../../base/errors.js';
import { checkHeapRoom } from '../../base/heap.js';
import { define } from '../../dispatch/define.js';
import { copyOf, reshaped } from '../../memory/copying.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { isScalar } from '../../view/elements.js';
import { allAxes, movedAxes, permute } from '../../view/reshaping.js';
import { forEachOffset, sizeOf } from '../../view/view.js';

/**
 * Calls a function on each lane along an axis, and puts its results where that axis was. It is a loop in
 * JavaScript, so prefer a function that takes `axis`.
 *
 * @param func1d Takes a 1-D view, and gives a scalar or an array, of the same shape each time.
 * @param axis The axis of the lanes.
 * @param arr The array.
 * @returns An array of the results' common dtype.
 * @throws {AxisError} If the array has no such axis.
 * @throws {ValueError} If there is no lane, or the results differ in shape.
 * @example
 * np.applyAlongAxis((row) => row.max(), 1, [[1, 2], [4, 3]]); // => [2, 4]
 * @see numpy.apply_along_axis
 */
export const applyAlongAxis: Overridable<
  'applyAlongAxis',
  <A extends ArrayInput, R extends ArrayInput>(
    func1d: (lane: NDArray<DTypeOf<A>>) => R,
    axis: number,
    arr: A,
  ) => NDArray<DTypeOf<R>>
> = define(
  { name: 'applyAlongAxis', args: ['func1d', 'axis', 'arr'], relevant: ['arr'], probes: null },
  (func1d: unknown, givenAxis: unknown, value: unknown) => {
    if (typeof func1d !== 'function') throw typeError(expected('func1d', 'a function', describe(func1d)));
    const a = toView(value, 'arr');
    const axis = toAxis(givenAxis, a.shape.length);
    const kept = a.shape.toSpliced(axis, 1);
    if (sizeOf(kept) === 0)
      throw new ValueError(expected('arr', 'at least one lane', `shape ${formatShape(a.shape)}`));
    checkHeapRoom(sizeOf(kept));
    const results: unknown[] = [];
    forEachOffset(a.with(kept, a.strides.toSpliced(axis, 1)), (offset) => {
      const result: unknown = Reflect.apply(func1d, undefined, [
        wrap(a.with([a.shape[axis]], [a.strides[axis]], offset)),
      ]);
      results.push(isScalar(result) ? result : wrap(copyOf(toView(result, 'the result of func1d'))));
    });
    const stacked = toView(results, 'the results of func1d');
    const own = allAxes(stacked.shape.length - 1);
    return wrap(
      permute(
        reshaped(stacked, [...kept, ...stacked.shape.slice(1)]),
        movedAxes(
          kept.length + own.length,
          own.map((i) => kept.length + i),
          own.map((i) => axis + i),
        ),
      ),
    );
  },
);
