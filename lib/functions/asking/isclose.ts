import type { ArrayInput, NoOptions } from '../../../types/arrays.js';
import type { Mapped } from '../../../types/functions.js';
import type { CloseOptions } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import type { Options } from '../../args/options.js';
import { CLOSE_OPTIONS, closeness } from '../../compute/elementwise/closeness.js';
import { define } from '../../dispatch/define.js';
import { isScalar, readElement } from '../../view/elements.js';

type IscloseCall<T extends Timing> = <A extends ArrayInput, B extends ArrayInput>(
  a: A,
  b: B,
  options?: Takes<T, CloseOptions>,
) => Gives<T, Mapped<'bool', A | B, NoOptions>>;

/**
 * Whether each pair is within `atol + rtol * abs(b)` of each other.
 *
 * @param a The values.
 * @param b The values to compare them with, which broadcast with the first.
 * @returns A bool array. JS scalars alone give a boolean.
 * @example
 * np.isclose([0.1 + 0.2, 1], [0.3, 1.1]); // => [true, false]
 * @see numpy.isclose
 */
export const isclose: Heavy<'isclose', IscloseCall<'now'>, IscloseCall<'later'>> = define(
  {
    name: 'isclose',
    args: ['a', 'b'],
    options: [...CLOSE_OPTIONS],
    relevant: ['a', 'b'],
    probes: ({ matrix, other }) => [[matrix, other]],
  },
  (a: unknown, b: unknown, options: Options) => {
    const flags = closeness(a, b, options);
    return isScalar(a) && isScalar(b) ? readElement(flags, 0) : wrap(flags);
  },
);
