import type { ArrayInput, DTypeOf } from '../../../types/arrays.js';
import type { Promote } from '../../../types/dtypes.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toChoice, type Options } from '../../args/options.js';
import { slidingDots, toSignals } from '../../compute/numeric/products.js';
import { define } from '../../dispatch/define.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { reversed } from '../../view/reshaping.js';

type ConvolveOptions = Optional<{
  /** `'full'` gives every overlap, `'same'` as many as the longer has, and `'valid'` only the complete ones. Default: `'full'`. */
  mode: 'full' | 'same' | 'valid';
}>;

type ConvolveCall<T extends Timing> = <A extends ArrayInput, B extends ArrayInput>(
  a: A,
  v: B,
  options?: Takes<T, ConvolveOptions>,
) => Gives<T, NDArray<Promote<DTypeOf<A>, DTypeOf<B>>>>;

/**
 * The discrete convolution of two sequences.
 *
 * @param a The first sequence.
 * @param v The second.
 * @returns A 1-D array of the common dtype.
 * @throws {ValueError} If either is empty or has several axes.
 * @example
 * np.convolve([1, 2, 3], [1, 1]); // => [1, 3, 5, 3]
 * @see numpy.convolve
 */
export const convolve: Heavy<'convolve', ConvolveCall<'now'>, ConvolveCall<'later'>> = define(
  {
    name: 'convolve',
    args: ['a', 'v'],
    options: ['mode'],
    relevant: ['a', 'v'],
    probes: ({ vector, of }) => [[vector, of([1, -2])]],
  },
  (x: unknown, y: unknown, options: Options) => {
    const [a, v, dtype] = toSignals(x, y);
    const mode = toChoice(options.mode, 'mode', ['full', 'same', 'valid'], 'full');
    const [signal, kernel] = a.size < v.size ? [v, a] : [a, v];
    return wrap(slidingDots(signal, reversed(kernel), mode, dtype));
  },
);
