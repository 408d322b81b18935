import type { ArrayInput, DTypeOf, ShapeInput } from '../../../types/arrays.js';
import type { Gives, OnlySignal, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { toShape } from '../../args/axes.js';
import { wrap } from '../../args/brand.js';
import { toView } from '../../args/operands.js';
import { define } from '../../dispatch/define.js';
import { allocate } from '../../memory/allocate.js';
import { copyInto } from '../../memory/copying.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { padAxes } from '../../view/reshaping.js';
import { packedStrides } from '../../view/view.js';

type TileCall<T extends Timing> = <A extends ArrayInput>(
  a: A,
  reps: ShapeInput,
  ...options: OnlySignal<T>
) => Gives<T, NDArray<DTypeOf<A>>>;

/**
 * The whole array several times over, along each axis.
 *
 * @param a The array.
 * @param reps How many times along each axis, counted from the last.
 * @returns An array of the same dtype.
 * @throws {ValueError} If a count is negative.
 * @example
 * np.tile([1, 2], [2, 2]); // => [[1, 2, 1, 2], [1, 2, 1, 2]]
 * @see numpy.tile
 */
export const tile: Heavy<'tile', TileCall<'now'>, TileCall<'later'>> = define(
  { name: 'tile', args: ['a', 'reps'], relevant: ['a'], probes: ({ matrix }) => [[matrix, [2, 1]]] },
  (value: unknown, reps: unknown) => {
    const given = toShape(reps, 'reps');
    const a = padAxes(toView(value, 'a'), given.length);
    const counts = [...Array<number>(a.shape.length - given.length).fill(1), ...given];
    const target = allocate(
      a.shape.map((length, axis) => length * counts[axis]),
      a.dtype,
    );
    const axes = a.shape
      .flatMap((length, axis) => [
        [counts[axis], 0],
        [length, a.strides[axis]],
      ])
      .filter(([length]) => length !== 1);
    const shape = axes.map(([length]) => length);
    copyInto(
      target.with(shape, packedStrides(shape)),
      a.with(
        shape,
        axes.map(([, stride]) => stride),
      ),
    );
    return wrap(target);
  },
);
