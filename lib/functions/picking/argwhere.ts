import type { ArrayInput } from '../../../types/arrays.js';
import type { Gives, OnlySignal, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toNumericView } from '../../args/operands.js';
import { nonzeroRows } from '../../compute/indexing/indices.js';
import { countTrue } from '../../compute/numeric/fold-all.js';
import { define } from '../../dispatch/define.js';
import { wholeArrayProbes } from '../../families/probes.js';
import { allocate } from '../../memory/allocate.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { INT64 } from '../../view/dtypes.js';
import { reverseAxes } from '../../view/reshaping.js';

type ArgwhereCall<T extends Timing> = (
  a: ArrayInput,
  ...options: OnlySignal<T>
) => Gives<T, NDArray<'int64'>>;

/**
 * The index of each element that is not zero.
 *
 * @param a The array.
 * @returns An int64 array with a row for each, and a column for each axis.
 * @example
 * np.argwhere([[0, 5], [7, 0]]); // => [[0n, 1n], [1n, 0n]]
 * @see numpy.argwhere
 */
export const argwhere: Heavy<'argwhere', ArgwhereCall<'now'>, ArgwhereCall<'later'>> = define(
  { name: 'argwhere', args: ['a'], relevant: ['a'], probes: wholeArrayProbes },
  (value: unknown) => {
    const a = toNumericView(value, 'a');
    return wrap(
      a.shape.length === 0 ? allocate([countTrue(a), 0], INT64) : reverseAxes(nonzeroRows(a, a.shape.length)),
    );
  },
);
