import type { ArrayInput, DTypeOf, TimeInput } from '../../../types/arrays.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toNumericView, toView } from '../../args/operands.js';
import { toChoice, toCount, type Options } from '../../args/options.js';
import { expected, ValueError } from '../../base/errors.js';
import { progression } from '../../compute/indexing/indices.js';
import { takeAlong } from '../../compute/indexing/take.js';
import { define } from '../../dispatch/define.js';
import { allocate } from '../../memory/allocate.js';
import { asDType, copyInto } from '../../memory/copying.js';
import { mapped } from '../../memory/mapping.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { INT64 } from '../../view/dtypes.js';
import { toNested } from '../../view/elements.js';
import { allAxes, broadcastView, sliceAxis } from '../../view/reshaping.js';
import { sliceView } from '../../view/slicing.js';
import { isFortran, type View } from '../../view/view.js';

type PadOptions = Optional<{
  /** `'constant'`, `'edge'`, `'reflect'` (about the edge), `'symmetric'` (with the edge twice) or `'wrap'`. Default: `'constant'`. */
  mode: (typeof MODES)[number];
  /** What to pad with: one value, a pair, or a pair for each axis. Default: 0. */
  constantValues: TimeInput;
}>;

const MODES = ['constant', 'edge', 'reflect', 'symmetric', 'wrap'] as const;

/** The position within an axis that each one outside it copies. */
function sourcesOf(positions: View, length: number, mode: (typeof MODES)[number]): View {
  if (mode === 'edge' || length === 1) return mapped('clip', INT64, positions, 0, length - 1);
  if (mode === 'wrap') return mapped('remainder', INT64, positions, length);
  const period = 2 * length - (mode === 'reflect' ? 2 : 0);
  const phases = mapped('remainder', INT64, positions, period);
  return mapped(
    'minimum',
    INT64,
    phases,
    mapped('subtract', INT64, mode === 'reflect' ? period : period - 1, phases),
  );
}

type PadCall<T extends Timing> = <A extends ArrayInput>(
  array: A,
  padWidth: ArrayInput,
  options?: Takes<T, PadOptions>,
) => Gives<T, NDArray<DTypeOf<A>>>;

/**
 * A copy with more elements before and after each axis.
 *
 * @param array The array.
 * @param padWidth How many: one count, a pair `[before, after]`, or a pair for each axis.
 * @returns An array of the same dtype.
 * @throws {ValueError} If a width is negative, or there is nothing to pad from.
 * @example
 * np.pad([1, 2, 3], [2, 1]); // => [0, 0, 1, 2, 3, 0]
 * np.pad([1, 2, 3], 2, { mode: 'reflect' }); // => [3, 2, 1, 2, 3, 2, 1]
 * @see numpy.pad
 */
export const pad: Heavy<'pad', PadCall<'now'>, PadCall<'later'>> = define(
  {
    name: 'pad',
    args: ['array', 'padWidth'],
    options: ['mode', 'constantValues'],
    relevant: ['array'],
    probes: ({ matrix }) => [
      [matrix, 1],
      [matrix, [0, 2], { mode: 'wrap' }],
    ],
  },
  (value: unknown, padWidth: unknown, options: Options) => {
    const a = toView(value, 'array');
    const mode = toChoice(options.mode, 'mode', MODES);
    if (mode !== 'constant' && options.constantValues !== undefined)
      throw new ValueError("constantValues: they go only with the mode 'constant'");
    const pairs = [a.shape.length, 2];
    const widths = (
      toNested(broadcastView(toNumericView(padWidth, 'padWidth'), pairs, 'padWidth')) as unknown[][]
    ).map((pair) => pair.map((width) => toCount(width, 'padWidth')));
    const constants = broadcastView(
      asDType(toView(options.constantValues ?? 0, 'constantValues', a.dtype), a.dtype),
      pairs,
      'constantValues',
    );
    const target = allocate(
      a.shape.map((length, axis) => widths[axis][0] + length + widths[axis][1]),
      a.dtype,
      isFortran(a),
    );
    /** What has been filled once the axes before this one are padded. */
    const filledBefore = (first: number): View =>
      allAxes(a.shape.length)
        .slice(first)
        .reduce((view, axis) => sliceAxis(view, axis, widths[axis][0], a.shape[axis]), target);
    copyInto(filledBefore(0), a);
    widths.forEach(([before, after], axis) => {
      const length = a.shape[axis];
      if (mode !== 'constant' && length === 0 && before + after > 0)
        throw new ValueError(expected('array', `elements along axis ${axis} to pad from`, 'none'));
      [
        [-before, before],
        [length, after],
      ].forEach(([start, count], side) => {
        const margin = sliceAxis(filledBefore(axis + 1), axis, before + start, count);
        if (margin.size > 0)
          copyInto(
            margin,
            mode === 'constant'
              ? sliceView(constants, [axis, side])
              : takeAlong(filledBefore(axis), sourcesOf(progression(start, count), length, mode), axis),
          );
      });
    });
    return wrap(target);
  },
);
