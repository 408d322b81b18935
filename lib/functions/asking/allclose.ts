import type { ArrayInput } from '../../../types/arrays.js';
import type { CloseOptions } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import type { Options } from '../../args/options.js';
import { CLOSE_OPTIONS, closeness } from '../../compute/elementwise/closeness.js';
import { countTrue } from '../../compute/numeric/fold-all.js';
import { define } from '../../dispatch/define.js';

type AllcloseCall<T extends Timing> = (
  a: ArrayInput,
  b: ArrayInput,
  options?: Takes<T, CloseOptions>,
) => Gives<T, boolean>;

/**
 * Whether `isclose` holds for every pair.
 *
 * @param a The values.
 * @param b The values to compare them with, which broadcast with the first.
 * @returns A boolean.
 * @example
 * np.allclose([0.1 + 0.2], [0.3]); // => true
 * @see numpy.allclose
 */
export const allclose: Heavy<'allclose', AllcloseCall<'now'>, AllcloseCall<'later'>> = define(
  {
    name: 'allclose',
    args: ['a', 'b'],
    options: [...CLOSE_OPTIONS],
    relevant: ['a', 'b'],
    probes: ({ matrix, other }) => [[matrix, other]],
  },
  (a: unknown, b: unknown, options: Options) => {
    const flags = closeness(a, b, options);
    return countTrue(flags) === flags.size;
  },
);
