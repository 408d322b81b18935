import type { ArrayInput, DTypeOf } from '../../../types/arrays.js';
import type { Promote } from '../../../types/dtypes.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toChoice, type Options } from '../../args/options.js';
import { slidingDots, toSignals } from '../../compute/numeric/products.js';
import { define } from '../../dispatch/define.js';
import { copyOf } from '../../memory/copying.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { reversed } from '../../view/reshaping.js';

type CorrelateOptions = Optional<{
  /** `'full'` gives every overlap, `'same'` as many as the longer has, and `'valid'` only the complete ones. Default: `'valid'`. */
  mode: 'full' | 'same' | 'valid';
}>;

type CorrelateCall<T extends Timing> = <A extends ArrayInput, B extends ArrayInput>(
  a: A,
  v: B,
  options?: Takes<T, CorrelateOptions>,
) => Gives<T, NDArray<Promote<DTypeOf<A>, DTypeOf<B>>>>;

/**
 * The sum of products of two sequences, at each shift of the second.
 *
 * @param a The first sequence.
 * @param v The second.
 * @returns A 1-D array of the common dtype.
 * @throws {ValueError} If either is empty or has several axes.
 * @example
 * np.correlate([1, 2, 3], [1, 10]); // => [21, 32]
 * @see numpy.correlate
 */
export const correlate: Heavy<'correlate', CorrelateCall<'now'>, CorrelateCall<'later'>> = define(
  {
    name: 'correlate',
    args: ['a', 'v'],
    options: ['mode'],
    relevant: ['a', 'v'],
    probes: ({ vector, of }) => [[vector, of([1, -2])]],
  },
  (x: unknown, y: unknown, options: Options) => {
    const [a, v, dtype] = toSignals(x, y);
    const mode = toChoice(options.mode, 'mode', ['full', 'same', 'valid'], 'valid');
    return wrap(
      a.size < v.size ? copyOf(reversed(slidingDots(v, a, mode, dtype))) : slidingDots(a, v, mode, dtype),
    );
  },
);
